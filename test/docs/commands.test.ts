// The manual's shell commands take minutes, so they are not run. What they name must exist.
import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, it } from 'vitest';
import { root } from '../../tools/build/paths.ts';
import { blocksIn, filesIn, PAGES, spansOf, textOf } from './pages.ts';

const { scripts } = JSON.parse(textOf('package.json'));

/** Commands of other projects, whose arguments are their own affair. */
const OUTSIDE = /^(npm (ci|install|pack)|node -p|curl|c\+\+|cd)( |$)/;

const sourceOf = (program: string) => program.replace(/^build\/programs\/(.*)\.js$/, '$1.ts');

/** The flags that a program has no option for. It declares its options in its own folder. */
function unknownFlags(program: string, words: string[]): string[] {
  const declarations = filesIn(posix.dirname(program), '.ts')
    .map(textOf)
    .filter((text) => /parseArgs\(|readFlags\(/.test(text))
    .join('\n');
  return words
    .filter((word) => /^--\w/.test(word))
    .filter(
      (flag) =>
        !new RegExp(`[\\s']${flag.slice(2).split('=')[0]}'?: ({\\s+type:|list\\b)`).test(declarations),
    )
    .map((flag) => `there is no ${flag} beside ${program}`);
}

function programFaults(program: string, words: string[]): string[] {
  return existsSync(join(root, program)) ? unknownFlags(program, words) : [`there is no ${program}`];
}

function scriptFaults(name: string, words: string[]): string[] {
  if (!(name in scripts)) return [`there is no script ${name}`];
  // npm hands its arguments to the script's last command.
  const program = /\S+\.(ts|m?js)\b/.exec(scripts[name].split('&&').at(-1));
  return program ? programFaults(sourceOf(program[0]), words) : [];
}

function faultsOf(command: string): string[] {
  if (OUTSIDE.test(command)) return [];
  const [first, second, third, ...rest] = command.replace(/^([A-Z_]+=\S* )+/, '').split(/\s+/);
  if (first === 'npm' && second === 'run') return scriptFaults(third, rest);
  if (first === 'npm') return scriptFaults(second, rest);
  if (first === 'node') return programFaults(sourceOf(second), [third, ...rest]);
  if (first === 'npx' && second === 'lanewise') {
    return programFaults(
      third === 'bench' ? 'lib/cli/bench/options.ts' : `lib/cli/commands/${third}.ts`,
      rest,
    );
  }
  if (first === '.ci/run') {
    const steps = [second, third, ...rest].filter((word) => /^[a-z]/.test(word ?? ''));
    return steps
      .filter((step) => !textOf(first).includes(`step_${step}()`))
      .map((step) => `there is no step ${step}`);
  }
  return ['this test does not know the command'];
}

it('every command in the manual names scripts, programs and flags that exist', () => {
  const inBlocks = blocksIn('sh').flatMap(({ code }) =>
    code.replace(/(^| +)#.*/gm, '').split(/\n| \| | && /),
  );
  const inText = PAGES.flatMap(({ tokens }) => spansOf(tokens)).filter((span) =>
    /^(npm|npx lanewise|\.ci\/run) /.test(span),
  );
  const commands = [...inBlocks.filter(Boolean), ...inText];
  expect(commands).toContain('npm test');
  expect(commands.flatMap((command) => faultsOf(command).map((fault) => `${command}: ${fault}`))).toEqual([]);
});

it.each([
  'npm run biuld',
  'npm run build -- --test',
  'npx lanewise bench --sizes 16',
  'npx lanewise status',
  'node build/programs/examples/pool/main.js --port 1',
  '.ci/run suit',
  'make',
])('%s would be found out', (command) => {
  expect(faultsOf(command)).toHaveLength(1);
});
