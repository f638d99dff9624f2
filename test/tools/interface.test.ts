import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { root } from '../../tools/build/paths.ts';
import { publicInterface, SNAPSHOT } from '../../tools/interface/listing.ts';

const linesOf = (text) => text.split(/\r?\n/);
const reviewed = linesOf(readFileSync(join(root, SNAPSHOT), 'utf8'));

it('the public interface is the reviewed one; if a change is meant, run `npm run interface`', () => {
  expect(linesOf(publicInterface(root))).toEqual(reviewed);
});

it('the snapshot notices a changed signature, member, option and name, but not a comment', () => {
  const edited = publicInterface(root, (text) =>
    text
      .replace('function range(start: number, stop: number)', 'function range(start: number)')
      .replace('shrinkToFit(): this', 'shrinkToFit(): void')
      .replace('readonly low?: number', 'readonly low: number')
      .replace('"scalar", "wasm"', '"wasm"')
      .replace('export { load }', 'export { load as read }')
      .replaceAll('/** ', '/** Reworded. '),
  );
  expect(linesOf(edited).filter((line) => !reviewed.includes(line))).toEqual([
    '  shrinkToFit(): void;',
    'function range(start: number): Selection;',
    expect.stringMatching(/^\(as read\) function load</),
    expect.stringMatching(/^\(as read\) function load</),
    expect.stringMatching(/^\(as read\) function load</),
    expect.stringMatching(/^const BACKEND_NAMES/),
    '  readonly low: number;',
  ]);
});
