import fc from 'fast-check';

const places = fc.noBias(fc.nat(99_999));

/** Up to three replacements in a list, each of a few items by a few of `item`. */
export function editsOf<T>(item: fc.Arbitrary<T>) {
  const edit = fc.record({
    at: places,
    dropped: fc.constantFrom(1, 1, 0, 2, 9),
    added: fc.array(item, { maxLength: 2 }),
  });
  return fc.array(edit, { minLength: 1, maxLength: 3 });
}

/** An edit that puts one of `words` for a word that matches `like`, and so mostly leaves a text well formed. */
export function swapOf<T>(like: RegExp, words: readonly T[]) {
  const word = fc.noBias(fc.constantFrom(...words));
  return fc.record({ at: places, like: fc.constant(like), dropped: fc.constant(1), added: fc.tuple(word) });
}

/** A copy of `items` with the edits made. */
export function edited<T>(items: Iterable<T>, edits): T[] {
  const list = [...items];
  for (const { at, like, dropped, added } of edits) {
    const indices = [...list.keys(), list.length].filter((i) => like?.test(list[i]) ?? true);
    if (indices.length > 0) list.splice(indices[at % indices.length], dropped, ...added);
  }
  return list;
}
