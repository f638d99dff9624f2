// Deep comparisons (node:assert, jest, vitest) read an object's own enumerable properties, and have no hook by which a
// class could state its contents. An own accessor for them would make a view cost ten times as much to construct.
// So an object gets it when a comparison first probes it, through a property that nothing else has reason to read.

/** node:assert reads the first of these on both operands before any other property, and jest and vitest the second. */
const PROBES = [Symbol.toStringTag, 'asymmetricMatch'];

/**
 * Makes deep comparisons see what `contentsOf` gives for an object of the class, in place of its `internal` fields.
 * Where that fails to happen, as with a frozen object, the fields are compared: unequal objects never become equal.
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
  function probe(this: T): undefined {
    const shown = Object.keys(this).filter((key) => internal.includes(key));
    if (shown.length === 0 || !Reflect.defineProperty(this, 'contents', contents)) return;
    for (const key of shown) Object.defineProperty(this, key, { enumerable: false });
  }
  for (const key of PROBES) Object.defineProperty(prototype, key, { get: probe, configurable: true });
}
