import { requireChoice, requireCount, requireFlag, requireOptions } from '../core/arguments.ts';
import { type DType, requireDType } from '../core/dtype.ts';
import { ORDERS, type Order } from '../core/shape.ts';

/** How a container is made. */
export interface ContainerOptions<D extends DType = DType> {
  /** The type of the elements. */
  readonly dtype?: D;
  /** The order of a matrix's elements: row-major unless stated. It makes no difference to a vector. */
  readonly order?: Order;
  /** Whether the memory is a SharedArrayBuffer, which workers can see. */
  readonly shared?: boolean;
  /** The most elements that the container may ever hold. */
  readonly maxLength?: number;
}

/** The names of the {@link ContainerOptions}. */
export const CONTAINER_KEYS = ['dtype', 'order', 'shared', 'maxLength'] as const;

/** Options that leave the dtype to the factory. They have an overload of their own, as they would be inferred as `D`. */
export type Untyped = ContainerOptions<never>;

/** The dtype `D`, or options with it and with a factory's `Own`. */
export type Typed<D extends DType, Own = unknown> = D | (ContainerOptions<D> & Own);

/** A dtype, alone or as an option. */
export type DTypeOption<D extends DType> = D | { readonly dtype: D };

/** How a container changes its shape. */
export interface Resizing {
  /** Whether elements that are within the new shape keep their values, as they do unless stated. */
  readonly preserve?: boolean;
}

/** Checks the options of `resize`, and tells whether elements are to be kept. */
export function preserves(options: Resizing | undefined): boolean {
  const { preserve = true } = requireOptions('resize', options, ['preserve']);
  return requireFlag('resize', 'preserve', preserve);
}

/** Checks the last argument of a function that makes a container, which is a dtype or options. */
export function readOptions(
  caller: string,
  given: DType | ContainerOptions | undefined,
  keys: readonly (keyof ContainerOptions)[] = CONTAINER_KEYS,
): ContainerOptions {
  if (typeof given === 'string') return { dtype: requireDType(caller, given) };
  const { dtype, order, shared, maxLength } = requireOptions(caller, given, keys);
  return {
    dtype: dtype === undefined ? undefined : requireDType(caller, dtype),
    order: requireChoice(caller, 'order', order ?? 'row-major', ORDERS),
    shared: requireFlag(caller, 'shared', shared),
    maxLength: maxLength === undefined ? undefined : requireCount(caller, 'maxLength', maxLength),
  };
}
