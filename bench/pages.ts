// The sections of the docs that `--write` fills. Each lies between the comments `<!-- name -->` and `<!-- /name -->`.
import { readFileSync, writeFileSync } from 'node:fs';

const PAGES = ['benchmarks.md', 'benchmark-tables.md'];

/** A file under docs/. */
export function inDocs(name: string): URL {
  return new URL(`docs/${name}`, import.meta.resolve('lanewise/package.json'));
}

function find(name: string): { page: URL; text: string; start: number; end: number } {
  const opening = `<!-- ${name} -->\n`;
  for (const page of PAGES.map(inDocs)) {
    const text = readFileSync(page, 'utf8');
    const [start, end] = [text.indexOf(opening), text.indexOf(`<!-- /${name} -->`)];
    if (start >= 0 && end > start) return { page, text, start: start + opening.length, end };
  }
  throw new Error(`Neither docs/${PAGES.join(' nor docs/')} has a section marked <!-- ${name} -->.`);
}

/** The present text of a section. */
export function readSection(name: string): string {
  const { text, start, end } = find(name);
  return text.slice(start, end);
}

/** Replaces the text of a section. */
export function writeSection(name: string, content: string): void {
  const { page, text, start, end } = find(name);
  writeFileSync(page, `${text.slice(0, start)}${content}\n\n${text.slice(end)}`);
}
