import { newStorage } from '../backend/storage.ts';
import { requireCount, requireFinite, requireFlag, requireOptions } from '../core/arguments.ts';
import type { DType } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { type Shape, vectorShape } from '../core/shape.ts';
import { limitedShape } from '../core/sizes.ts';
import { incomingDType, type Resizable, type Strided, writeElement } from '../core/strided.ts';
import { convertValue } from '../core/value.ts';
import { arrayNode, constantNode } from '../graph/node.ts';
import { materialize, store } from '../plan/evaluate.ts';
import { requireCallback } from './callbacks.ts';
import { GeneratedValues } from './generated-values.ts';
import { asList, dtypeOfList } from './lists.ts';
import { toVectorNode } from './operand.ts';
import { CONTAINER_KEYS, type ContainerOptions, readOptions } from './options.ts';
import { type Randomness, readRandomOptions } from './random.ts';

/** The storage of a new container, and the options that it was made with. */
export interface Made {
  readonly storage: Resizable;
  readonly options: ContainerOptions;
}

/** Where evenly spaced values end. */
export interface Spacing {
  /** Whether the last value is `stop`, as it is unless stated, or one step short of it. */
  readonly endpoint?: boolean;
}

/** A length, or the numbers of rows and columns. */
type Extents = readonly [length: number] | readonly [rows: number, cols: number];

const MIN_NORMAL = 2 ** -1022;

/** The last argument of a factory. */
export type Given = DType | ContainerOptions | undefined;

/** Checks the length of a vector. */
export function requireLength(caller: string, length: number): Shape {
  return vectorShape(requireCount(caller, 'length', length));
}

/** Checks the extents of a matrix. */
export function requireShape(caller: string, rows: number, cols: number): Shape {
  return limitedShape(caller, requireCount(caller, 'rows', rows), requireCount(caller, 'cols', cols));
}

/** A copy of any operand or iterable. */
export function copyOf(caller: string, values: unknown, given: Given): Made {
  const options = readOptions(caller, given);
  const list = asList(caller, values);
  if (list !== undefined) {
    const dtype = options.dtype ?? dtypeOfList(caller, list);
    return tabulate(caller, blank(caller, vectorShape(list.length), options, dtype), (i) => list[i]);
  }
  const source = materialize(caller, toVectorNode(caller, values));
  const made = blank(caller, source, options, source.dtype);
  store(caller, made.storage, arrayNode(source));
  return made;
}

/** A vector or a matrix of zeros. */
export function zeros(caller: string, extents: Extents, given: Given): Made {
  return blank(caller, shapeWith(caller, extents), readOptions(caller, given));
}

/** A vector or a matrix in which every element is `value`. */
export function full(caller: string, extents: Extents, value: unknown, given: Given): Made {
  const [shape, options] = [shapeWith(caller, extents), readOptions(caller, given)];
  const made = blank(caller, shape, options, dtypeOfList(caller, [value], options.dtype));
  fillWith(caller, made.storage, value);
  return made;
}

/** What `fn` gives for each index. Without a dtype, the type of its first value decides. */
export function generate(caller: string, length: number, fn: unknown, given: Given): Made {
  const options = readOptions(caller, given);
  const valueAt = requireCallback<[number]>(caller, fn);
  requireMaxLength(caller, requireCount(caller, 'length', length), options.maxLength);
  const first = length === 0 ? 0 : valueAt(0);
  const values = new GeneratedValues(caller, first, options.dtype);
  const made = blank(caller, vectorShape(length), options, values.dtype);
  return values.finish(tabulate(caller, made, (i) => values.check(i === 0 ? first : valueAt(i))));
}

/** `length` evenly spaced values. */
export function linspace(
  caller: string,
  start: number,
  stop: number,
  length: number,
  given: DType | (ContainerOptions & Spacing) | undefined,
): Made {
  const all = typeof given === 'string' ? { dtype: given } : given;
  const keys = [...CONTAINER_KEYS, 'endpoint'] as const;
  const { endpoint, ...rest } = requireOptions<ContainerOptions & Spacing>(caller, all, keys);
  const made = zeros(caller, [length], rest);
  return tabulate(caller, made, evenlySpaced(caller, start, stop, length, endpoint));
}

/** `length` random values. */
export function random(
  caller: string,
  length: number,
  given: DType | (ContainerOptions & Randomness) | undefined,
): Made {
  const { options, draw } = readRandomOptions(caller, given);
  return tabulate(caller, blank(caller, requireLength(caller, length), options), draw);
}

/** The function that gives value `i` of `length` evenly spaced ones. Both ends are exact. */
export function evenlySpaced(
  caller: string,
  start: number,
  stop: number,
  length: number,
  endpoint: unknown = true,
): (index: number) => number {
  requireFinite(caller, 'start', start);
  requireFinite(caller, 'stop', stop);
  const steps = requireFlag(caller, 'endpoint', endpoint) ? length - 1 : length;
  const distance = stop - start;
  const step = distance / steps;
  // A subnormal step may have lost so many digits that its multiples pass `stop`.
  const isCoarse =
    Math.abs(step) < MIN_NORMAL && Math.abs((step * steps) / distance - 1) > 4 * Number.EPSILON;
  return (i) => {
    if (i === 0 || i === steps) return i === 0 ? start : stop;
    if (isCoarse) return start + distance * (i / steps);
    // Ends of opposite sign can be further apart than any number.
    return Number.isFinite(step) ? start + i * step : start * (1 - i / steps) + stop * (i / steps);
  };
}

/** Stores one value, converted as a TypedArray store converts, in every element. */
export function fillWith(caller: string, storage: Strided, value: unknown): void {
  const dtype = incomingDType(storage);
  store(caller, storage, constantNode(convertValue(caller, value, dtype), dtype));
}

/** Checks that `length` elements are within `maxLength`. */
export function requireMaxLength(caller: string, length: number, maxLength: number | undefined): void {
  if (maxLength === undefined || length <= maxLength) return;
  const detail = `expected at most ${maxLength} elements, but got ${length}. Raise maxLength, or leave it out.`;
  throw new LanewiseError('LIMIT', caller, detail);
}

/** New storage of `shape`, as `options` ask. */
export function blank(
  caller: string,
  shape: Shape,
  options: ContainerOptions,
  fallback: DType = 'float64',
): Made {
  const { dtype = fallback, shared, order, maxLength } = options;
  requireMaxLength(caller, shape.rows * shape.cols, maxLength);
  return { storage: newStorage(caller, dtype, shape, shared, order), options };
}

function shapeWith(caller: string, extents: Extents): Shape {
  return extents.length === 1 ? requireLength(caller, extents[0]) : requireShape(caller, ...extents);
}

function tabulate(caller: string, made: Made, valueAt: (index: number) => unknown): Made {
  const { storage } = made;
  for (let i = 0; i < storage.cols; i++) writeElement(caller, storage, i, valueAt(i));
  return made;
}
