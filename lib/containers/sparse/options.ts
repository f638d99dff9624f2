import { requireChoice, requireFlag, requireOptions } from '../../core/arguments.ts';
import { isMapClass } from '../../core/builtins.ts';
import { type DType, requireDType } from '../../core/dtype.ts';
import { unexpected } from '../../core/errors.ts';
import { ORDERS, type Order } from '../../core/shape.ts';
import type { IndexMapClass } from './edits.ts';
import { SortedMap } from './sorted-map.ts';

/** How a sparse container is made. */
export interface SparseOptions<D extends DType = DType> {
  /** The type of the elements. */
  readonly dtype?: D;
  /** Whether a matrix keeps its entries by row, as it does unless stated, or by column. */
  readonly order?: Order;
}

/** How index arrays count. */
export interface IndexBase {
  /** The index of the first row, column and entry: 0 unless stated, or 1 as in Fortran. */
  readonly indexBase?: 0 | 1;
}

/** Which map a mapped container is built on. */
export interface MapChoice {
  /** The class `Map`, unless it is `SortedMap`. */
  readonly map?: MapConstructor | typeof SortedMap;
}

/** Where a compressed container's arrays lie. */
export interface Sharing {
  /** Whether they are in SharedArrayBuffers, until an entry is next added or erased. */
  readonly shared?: boolean;
}

/** Options, with a factory's `Own`, that leave the dtype to the factory. */
export type Untyped<Own = unknown> = SparseOptions<never> & Own;

/** The dtype `D`, or options with it and with a factory's `Own`. */
export type Typed<D extends DType, Own = unknown> = D | (SparseOptions<D> & Own);

/** The last argument of any factory. */
export type Given = Typed<DType, IndexBase & MapChoice & Sharing> | undefined;

/** Options that have been checked, with their defaults. */
export interface Settings {
  readonly dtype: DType | undefined;
  readonly order: Order;
  readonly indexBase: 0 | 1;
  readonly map: IndexMapClass;
  readonly shared: boolean;
}

/** Checks the last argument of a factory, which has the options `own` besides those that all have. */
export function readSettings(
  caller: string,
  given: Given,
  ...own: ('indexBase' | 'map' | 'shared')[]
): Settings {
  const all = typeof given === 'string' ? { dtype: given } : given;
  const options = requireOptions<SparseOptions & IndexBase & MapChoice & Sharing>(caller, all, [
    'dtype',
    'order',
    ...own,
  ]);
  const { dtype, order = 'row-major', indexBase, map = Map } = options;
  if (!isMapClass(map) && map !== SortedMap)
    throw unexpected('ARGUMENT', caller, 'the class Map or SortedMap for map', map);
  return {
    dtype: dtype === undefined ? undefined : requireDType(caller, dtype),
    order: requireChoice(caller, 'order', order, ORDERS),
    indexBase: readIndexBase(caller, { indexBase }),
    map: map === SortedMap ? SortedMap : Map,
    shared: requireFlag(caller, 'shared', options.shared),
  };
}

/** Checks options that hold an index base alone. */
export function readIndexBase(caller: string, options: IndexBase | undefined): 0 | 1 {
  const { indexBase = 0 } = requireOptions(caller, options, ['indexBase']);
  return requireChoice(caller, 'indexBase', indexBase, [0, 1]);
}
