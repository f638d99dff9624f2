// Finds the TypeScript samples: the manual's blocks, and the @example tags in lib/.
import * as lanewise from '../../lib/index.ts';
import * as io from '../../lib/io/index.ts';
import { BLOCKS, filesIn, lineAt, textOf } from './pages.ts';

export interface Sample {
  readonly path: string;
  /** The line of `path` that the first line of `code` stands for. */
  readonly line: number;
  readonly code: string;
  /** What it prints, if a block of text after it says. */
  readonly output?: string;
}

/** These are whole programs, which a reader can paste. */
export function pageSamples(): Sample[] {
  return BLOCKS.flatMap((block, index) => {
    if (block.language !== 'ts' || block.source !== undefined) return [];
    const next = BLOCKS[index + 1];
    return [
      { ...block, output: next?.language === 'text' && next.path === block.path ? next.code : undefined },
    ];
  });
}

/** The declarations that an example may leave out, by their names. */
const USUAL_NAMES = new Map(
  textOf('test/docs/usual-names.txt')
    .split('\n')
    .flatMap((line) => {
      const name = /^const (\w+)/.exec(line)?.[1];
      return name ? [[name, line] as const] : [];
    }),
);

/** Makes a program of a fragment. All that it adds before it is on one line. */
function completed(fragment: string): string {
  const usedIn = (code: string) => (name: string) => new RegExp(`\\b${name}\\b`).test(code);
  const declarations = [...USUAL_NAMES.keys()].filter(usedIn(fragment)).map((name) => USUAL_NAMES.get(name));
  const body = `${declarations.join(' ')} {\n${fragment}\n}`;
  const imports = Object.entries({ lanewise, 'lanewise/io': io }).map(([from, exported]) => {
    const names = Object.keys(exported).filter((name) => name !== 'eval');
    return `import { ${names.filter(usedIn(body))} } from '${from}';`;
  });
  return `${imports.join(' ')} ${body}`;
}

/** These are fragments. A method's generated comment repeats its function's, and an internal one is not for users. */
export function commentSamples(): Sample[] {
  const paths = filesIn('lib', '.ts').filter((path) => !path.endsWith('.generated.ts'));
  return paths.flatMap((path) => {
    const text = textOf(path);
    const comments = [...text.matchAll(/\/\*\*.*?\*\//gs)].filter(
      ([comment]) => !comment.includes('@internal'),
    );
    return comments.flatMap(({ 0: comment, index: start }) =>
      [...comment.matchAll(/@example\b(.*?)(?=\* @\w|\*\/)/gs)].map(({ 1: tag, index }) => ({
        path,
        line: lineAt(text, start + index) - 1,
        code: completed(tag.replace(/^ *\*( *```\w*)?/gm, '')),
      })),
    );
  });
}
