import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { describe, expect, it } from 'vitest';
import { root } from '../../tools/build/paths.ts';
import { PAGES, type Page, spansOf } from './pages.ts';

/** The anchors that GitHub gives a page's headings. */
function anchorsOf({ tokens }: Page): string[] {
  return tokens.flatMap((token) =>
    token.type === 'heading'
      ? token.text
          .toLowerCase()
          .replace(/[^\p{L}\p{N}_ -]/gu, '')
          .replaceAll(' ', '-')
      : [],
  );
}

/** A page's links within the package, each as a path from its root and perhaps an anchor. */
function linksOf({ path, tokens }: Page): [string, string?][] {
  return tokens.flatMap((token) => {
    if ((token.type !== 'link' && token.type !== 'image') || /^https?:/.test(token.href)) return [];
    const [file, anchor] = token.href.split('#');
    return [[file === '' ? path : posix.join(posix.dirname(path), file), anchor]];
  });
}

function isBroken([path, anchor]: [string, string?]): boolean {
  if (anchor === undefined) return !existsSync(join(root, path));
  return !PAGES.some((page) => page.path === path && anchorsOf(page).includes(anchor));
}

/** A path among the sources, with no wildcard or placeholder in it. */
const SOURCE_PATH = /^(\.ci|\.github|bench|binding|cmake|docs|examples|lib|src|test|tools)\/[a-z0-9_./-]*$/;

describe.each(PAGES)('$path', (page) => {
  it('links only to files and headings that exist', () => {
    expect(linksOf(page).filter(isBroken)).toEqual([]);
  });

  it('names only source files that exist', () => {
    const paths = spansOf(page.tokens).filter((span) => SOURCE_PATH.test(span));
    expect(paths.filter((path) => !existsSync(join(root, path)))).toEqual([]);
  });
});

it('the README links to every page', () => {
  const [readme, ...others] = PAGES;
  const linked = linksOf(readme).map(([path]) => path);
  expect(others.map(({ path }) => path).filter((path) => !linked.includes(path))).toEqual([]);
});
