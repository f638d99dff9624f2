import { expect, it } from 'vitest';
import * as lanewise from '../../lib/index.ts';
import * as io from '../../lib/io/index.ts';
import { PAGES, type Page, spansOf, textOf } from './pages.ts';

function missingFrom(pages: readonly Page[], names: string[]): string[] {
  const mentioned = new Set(
    pages.flatMap(({ tokens }) => spansOf(tokens).flatMap((span) => span.split(/\W+/))),
  );
  expect(names.length).toBeGreaterThan(0);
  return names.filter((name) => !mentioned.has(name));
}

it('the manual mentions every function and class that is exported', () => {
  expect(missingFrom(PAGES, Object.keys({ ...lanewise, ...io }))).toEqual([]);
});

it('the page of errors has every code', () => {
  const codes = textOf('lib/core/errors.ts').match(/(?<=\| ')[A-Z_]+/g) ?? [];
  const pages = PAGES.filter(({ path }) => path === 'docs/limits.md');
  expect(missingFrom(pages, codes)).toEqual([]);
});
