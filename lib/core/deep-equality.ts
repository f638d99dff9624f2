// Deep comparisons (node:assert, jest, vitest) read an object's own enumerable properties, and have no hook by which a
// class could state its contents. An own accessor for them would make a view cost ten times as much to construct.
// So an object gets it when a comparison first probes it, through a property that nothing else has reason to read.

/** node:assert reads the first of these on both operands before any other property, and jest and vitest the second. */
const PROBES = [Symbol.toStringTag, 'asymmetricMatch'];

/**
 * Makes deep comparisons see what `contentsOf` gives for an object of the class, in place of its `internal` fields.
 * Where that fails to happen, as with a frozen object, the fields are compared: unequal objects never become equal.
 * If the class has only private fields, such an object gets a tag that differs from every other.
 */
export function compareByContents<T extends object>(
  prototype: T,
  internal: readonly string[],
  contentsOf: (object: T) => unknown,
): void {
  const contents = {
    enumerable: true,
    configurable: true,
    get(this: T): unknown {
      return contentsOf(this);
    },
  };
  let frozen = 0;
  function probe(this: T): string | undefined {
    const shown = Object.keys(this).filter((key) => internal.includes(key));
    if (this === prototype || (shown.length === 0 && internal.length > 0)) return;
    if (!Reflect.defineProperty(this, 'contents', contents))
      return internal.length > 0 || Object.hasOwn(this, 'contents') ? undefined : `Frozen${frozen++}`;
    for (const key of shown) Object.defineProperty(this, key, { enumerable: false });
  }
  for (const key of PROBES) Object.defineProperty(prototype, key, { get: probe, configurable: true });
}
