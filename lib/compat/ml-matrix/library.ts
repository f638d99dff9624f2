// A private copy of ml-matrix. Its methods make their results with its own classes, so only a change to
// those classes carries through `a.transpose().mmul(b)`; and a change to the shared ones would reach every importer.
import * as shared from 'ml-matrix';
import { requireFromHere } from '../../core/package-files.ts';

/** The exports of ml-matrix. */
export type Library = typeof shared;

/** A matrix, or an array of rows. */
export type MaybeMatrix = Parameters<Library['determinant']>[0];

function loadAgain(): Library {
  const require = requireFromHere();
  const path = require.resolve('ml-matrix');
  const cached = require.cache[path];
  delete require.cache[path];
  try {
    return require(path);
  } finally {
    if (cached === undefined) delete require.cache[path];
    else require.cache[path] = cached;
  }
}

/** Makes `instanceof` with a class of either copy accept the objects of both. Subclasses keep the usual rule. */
function joinClasses(first: object, second: object): void {
  const isInstance = Function.prototype[Symbol.hasInstance];
  for (const [type, twin] of [
    [first, second],
    [second, first],
  ]) {
    const before = Reflect.getOwnPropertyDescriptor(type, Symbol.hasInstance)?.value ?? isInstance;
    Object.defineProperty(type, Symbol.hasInstance, {
      configurable: true,
      value(this: object, value: unknown): boolean {
        return before.call(this, value) || (this === type && isInstance.call(twin, value));
      },
    });
  }
}

/** The private copy. */
export const library = loadAgain();

for (const [name, type] of Object.entries(shared)) {
  if (/^[A-Z]/.test(name)) joinClasses(Reflect.get(library, name), type);
}

/** Whether `matrix` has the method `name` just as a plain Matrix of either copy has it. */
export function hasPlain(matrix: shared.AbstractMatrix, name: 'get' | 'clone'): boolean {
  return matrix[name] === library.Matrix.prototype[name] || matrix[name] === shared.Matrix.prototype[name];
}
