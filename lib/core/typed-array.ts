import type { DType, TypedArray } from './dtype.ts';
import { LanewiseError } from './errors.ts';

const typedArrayPrototype: Uint8Array = Object.getPrototypeOf(Uint8Array.prototype);

// Unlike instanceof, this getter knows arrays from other realms and is not fooled by a prototype.
const builtinName: (this: unknown) => string | undefined =
  Object.getOwnPropertyDescriptor(typedArrayPrototype, Symbol.toStringTag)?.get ??
  ((): undefined => undefined);

/** The dtype of a TypedArray, or undefined for any other value. */
export function dtypeOfArray(value: unknown): DType | undefined {
  switch (builtinName.call(value)) {
    case undefined:
      return undefined;
    case 'Float64Array':
      return 'float64';
    case 'Float32Array':
      return 'float32';
    case 'Int32Array':
      return 'int32';
    case 'Int16Array':
      return 'int16';
    case 'Int8Array':
      return 'int8';
    case 'Uint32Array':
      return 'uint32';
    case 'Uint16Array':
      return 'uint16';
    case 'Uint8Array':
    case 'Uint8ClampedArray':
      return 'uint8';
    case 'BigInt64Array':
      return 'int64';
    case 'BigUint64Array':
      return 'uint64';
    default:
      return undefined;
  }
}

/** Whether `value` is a TypedArray that has a dtype. A Buffer is one. */
export function isTypedArray(value: unknown): value is TypedArray {
  return dtypeOfArray(value) !== undefined;
}

/** Whether a store into `data` saturates instead of wrapping. */
export function isClamped(data: TypedArray): boolean {
  return builtinName.call(data) === 'Uint8ClampedArray';
}

/** Whether other threads may see `buffer`. */
export function isShared(buffer: ArrayBufferLike): boolean {
  return buffer[Symbol.toStringTag] === 'SharedArrayBuffer';
}

/** The error for memory that is no longer there. */
export function detached(operation: string): LanewiseError {
  const detail = "an array's buffer has been transferred or has shrunk. Evaluate before that, or use a copy.";
  return new LanewiseError('DETACHED', operation, detail);
}

/**
 * The length of `data`, which is 0 if it has lost its buffer. Node 20's optimised code gives a detached array's old
 * `length`, at any call site that has also seen an array over a resizable buffer.
 */
export function liveLength(data: TypedArray): number {
  return 0 in data ? data.length : 0;
}

/** Tells an array that has lost its buffer, and so reports a length of 0, from one that is empty. */
export function requireAttached(operation: string, data: TypedArray): void {
  try {
    typedArrayPrototype.at.call(data, 0);
  } catch {
    throw detached(operation);
  }
}
