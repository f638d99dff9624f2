// The manual's pages, as the tests read them.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { marked, type Token } from 'marked';
import { root } from '../../tools/build/paths.ts';

export interface Page {
  /** From the root of the package. */
  readonly path: string;
  readonly text: string;
  /** All of them, nested ones too, in the order of the text. */
  readonly tokens: readonly Token[];
}

export interface Block {
  readonly path: string;
  /** Where the code starts, from 1. */
  readonly line: number;
  readonly language: string;
  /** The file of which it is an excerpt, if its fence names one after the language. */
  readonly source?: string;
  readonly code: string;
}

/** The files under a folder of the package whose names end so, by their paths from its root. */
export function filesIn(folder: string, ending: string): string[] {
  return readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith(ending))
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`)
    .sort();
}

export function textOf(path: string): string {
  return readFileSync(join(root, path), 'utf8').replaceAll('\r\n', '\n');
}

export function lineAt(text: string, position: number): number {
  return text.slice(0, position).split('\n').length;
}

function readPage(path: string): Page {
  const text = textOf(path);
  const tokens: Token[] = [];
  marked.walkTokens(marked.lexer(text), (token) => void tokens.push(token));
  return { path, text, tokens };
}

export const PAGES: readonly Page[] = ['README.md', ...filesIn('docs', '.md')].map(readPage);

/** Every block of code, fenced or indented. */
export const BLOCKS: readonly Block[] = PAGES.flatMap(({ path, text, tokens }) => {
  let position = 0;
  return tokens.flatMap((token) => {
    if (token.type !== 'code') return [];
    position = text.indexOf(token.raw.split('\n')[0], position);
    const line = lineAt(text, position) + 1;
    position += token.raw.length;
    const [language, source] = (token.lang ?? '').split(' ');
    return [{ path, line, language, source, code: token.text }];
  });
});

/** The blocks in a language, but for excerpts. */
export function blocksIn(language: string): Block[] {
  return BLOCKS.filter((block) => block.language === language && block.source === undefined);
}

/** What stands between backticks. */
export function spansOf(tokens: readonly Token[]): string[] {
  return tokens.filter(({ type }) => type === 'codespan').map(({ raw }) => raw.replace(/^`+ ?| ?`+$/g, ''));
}
