import { inspect } from 'node:util';
import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { describe, expect, test } from 'vitest';
import { SortedMap } from '../../lib/index.ts';
import { expectError } from '../support/assertions.ts';

describe('SortedMap', () => {
  test.each([20, 3000])('agrees with a Map through random edits of %i keys', (keys) => {
    const generator = xoroshiro128plus(keys);
    const [map, model] = [new SortedMap<number>(), new Map<number, number>()];
    const differences: number[] = [];
    for (let step = 0; step < 20000; step++) {
      const [key, action] = [uniformInt(generator, -keys / 2, keys / 2), uniformInt(generator, 0, 9)];
      const had = model.has(key);
      let agrees = map.has(key) === had && map.get(key) === model.get(key);
      if (action < 3) agrees &&= map.erase(key) === model.delete(key);
      else if (action < 6) agrees &&= map.insert(key, step) === !had;
      else map.set(key, step);
      if (action >= 6 || (action >= 3 && !had)) model.set(key, step);
      if (!agrees || map.size !== model.size) differences.push(step);
      if (step % 1999 > 0) continue;
      const sorted = [...model].sort(([a], [b]) => a - b);
      expect(map.lowerBound(key)).toBe(sorted.filter(([other]) => other < key).length);
      expect(map.upperBound(key)).toBe(sorted.filter(([other]) => other <= key).length);
      expect(map.find(key)).toBe(sorted.findIndex(([other]) => other === key));
      expect([...map]).toEqual(sorted);
    }
    expect(differences).toEqual([]);
  });

  test('goes through its entries in both directions, as they were at the start', () => {
    const map = new SortedMap([
      [2.5, 'b'],
      [-Infinity, 'a'],
      [7, 'x'],
      [7, 'c'],
    ]);
    expect([...map.keys()]).toEqual([-Infinity, 2.5, 7]);
    expect([...map.values()]).toEqual(['a', 'b', 'c']);
    expect([...map.entries({ reverse: true })].map(([, value]) => value)).toEqual(['c', 'b', 'a']);
    expect(map.at(1)).toEqual([2.5, 'b']);
    expect(inspect(map)).toContain("2.5 => 'b'");
    const seen: string[] = [];
    map.forEach((value, key) => {
      seen.push(value);
      map.delete(key);
    });
    expect([seen, map.size]).toEqual([['a', 'b', 'c'], 0]);
  });

  test('keeps its entries through reserve, and its capacity through clear', () => {
    const map = new SortedMap([[-0, undefined]]).reserve(100);
    expect([map.capacity, map.has(0), [...map]]).toEqual([100, true, [[0, undefined]]]);
    map.clear();
    expect([map.capacity, map.size, map.has(0)]).toEqual([100, 0, false]);
  });

  test('refuses a TypedArray as its entries, even one that is detached', () => {
    const array = Float64Array.of(1, 2);
    expectError('ARGUMENT', () => new SortedMap(array as never));
    structuredClone(array.buffer, { transfer: [array.buffer] });
    expectError('ARGUMENT', () => new SortedMap(array as never));
  });

  test('refuses keys that have no order, and positions that it lacks', () => {
    const map = new SortedMap([[1, 1]]);
    for (const key of [Number.NaN, '1', 1n, undefined])
      expectError('ARGUMENT', () => map.set(key as never, 0));
    expectError('BOUNDS', () => map.at(1));
    expectError('LIMIT', () => map.reserve(2 ** 50));
    for (const entries of [5, null, [5]]) expectError('ARGUMENT', () => new SortedMap(entries as never));
    expect([...map]).toEqual([[1, 1]]);
  });
});
