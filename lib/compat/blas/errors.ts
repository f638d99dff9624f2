// The errors of the BLAS. Each is a LanewiseError, and also the TypeError or RangeError that @stdlib/blas throws.
import { LanewiseError } from '../../core/errors.ts';

const converted = new WeakSet<object>();
const isInstance = Function.prototype[Symbol.hasInstance];

// An object has one chain of prototypes, and that of these errors goes to the built-in class.
Object.defineProperty(LanewiseError, Symbol.hasInstance, {
  configurable: true,
  value(this: unknown, value: object): boolean {
    return isInstance.call(this, value) || (this === LanewiseError && converted.has(value));
  },
});

/** Makes `error` a TypeError too: for a flag, or for a scalar or an array of the wrong type. */
export function asTypeError(error: LanewiseError): LanewiseError {
  converted.add(error);
  return Object.setPrototypeOf(error, TypeError.prototype);
}

/** Makes `error` a RangeError too: for a size, a leading dimension, a stride, an offset or an array's length. */
export function asRangeError(error: LanewiseError): LanewiseError {
  converted.add(error);
  return Object.setPrototypeOf(error, RangeError.prototype);
}
