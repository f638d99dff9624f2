import { requireChoice, requireCount, requireFlag, requireOptions } from '../../core/arguments.ts';
import type { Structure } from '../../core/bands.ts';
import type { DType } from '../../core/dtype.ts';
import { LanewiseError } from '../../core/errors.ts';
import { type Half, halfOf } from '../../core/storage-format.ts';
import { type ContainerOptions, readOptions } from '../options.ts';

/** The options of a symmetric or hermitian matrix. */
export interface SymmetricOptions {
  /** The half that is stored: 'lower' unless stated. */
  readonly triangle?: Half;
}

/** The options of a triangular matrix. */
export interface TriangularOptions extends SymmetricOptions {
  /** The diagonal is all ones, and is not stored. */
  readonly unitDiagonal?: boolean;
  /** The diagonal is all zeros, and is not stored. */
  readonly strict?: boolean;
}

/** How many diagonals a banded matrix has beside the main one. */
export interface Bandwidths {
  /** Below it: the `kl` of the BLAS. */
  readonly lower?: number;
  /** Above it: the `ku` of the BLAS. */
  readonly upper?: number;
}

type Memory<D extends DType> = Omit<ContainerOptions<D>, 'maxLength'>;

/** The last argument of a factory, with a kind's `Own` options, where it names no dtype. */
export type Plain<Own> = Memory<never> & Own;

/** The last argument of a factory, where it is the dtype `D` or names it. */
export type WithDType<D extends DType, Own> = D | (Memory<D> & Own);

/** The options of `wrap`, which cannot choose the memory. */
export type Borrowing<D extends DType, Own> = Omit<Memory<D>, 'shared'> & Own;

/** The options of every kind. */
export type AnyOptions = Memory<DType> & TriangularOptions & Bandwidths;

/** What distinguishes a kind of structured matrix. */
export interface Kind {
  readonly keys: readonly (keyof AnyOptions)[];
  readonly isSquare: boolean;
  /** What `options` ask for. Where they state no structure, it includes the diagonals that `occupied` gives. */
  structure(caller: string, options: AnyOptions, occupied: () => Diagonals): Structure;
}

/** The lowest and the highest of some diagonals. */
export type Diagonals = readonly [low: number, high: number];

/** Lower or upper, and perhaps unit or strict. */
export const TRIANGULAR: Kind = {
  keys: ['triangle', 'unitDiagonal', 'strict'],
  isSquare: true,
  structure(caller, { triangle, unitDiagonal, strict }, occupied) {
    const isUnit = requireFlag(caller, 'unitDiagonal', unitDiagonal);
    const isStrict = requireFlag(caller, 'strict', strict);
    if (isUnit && isStrict) {
      throw new LanewiseError(
        'ARGUMENT',
        caller,
        'unitDiagonal makes the diagonal ones, and strict makes it zeros. Pass one of them, not both.',
      );
    }
    const half = requireHalf(caller, triangle ?? (occupied()[1] > 0 ? 'upper' : 'lower'));
    return halfOf(half, isUnit ? 'unit' : 'zero', isStrict);
  },
};

/** Equal to its transpose. */
export const SYMMETRIC = mirrored('symmetric');

/** Equal to its adjoint. */
export const HERMITIAN = mirrored('hermitian');

/** Zero away from the main diagonal. */
export const BANDED: Kind = {
  keys: ['lower', 'upper'],
  isSquare: false,
  structure(caller, { lower, upper }, occupied) {
    const [low, high] = lower === undefined || upper === undefined ? occupied() : [0, 0];
    return {
      low: 0 - requireCount(caller, 'lower', lower ?? Math.max(0, -low)),
      high: requireCount(caller, 'upper', upper ?? Math.max(0, high)),
      rest: 'zero',
    };
  },
};

/** Checks the last argument of a factory of `kind`, which takes the options `keys` as well as the kind's own. */
export function readKindOptions(
  caller: string,
  kind: Kind,
  given: DType | AnyOptions | undefined,
  keys: readonly (keyof AnyOptions)[] = ['dtype', 'order', 'shared'],
): AnyOptions {
  const all: AnyOptions =
    typeof given === 'string' ? { dtype: given } : requireOptions(caller, given, [...kind.keys, ...keys]);
  return { ...all, ...readOptions(caller, { dtype: all.dtype, order: all.order, shared: all.shared }) };
}

/** What `options` ask for where there are no elements to infer it from. */
export function statedStructure(caller: string, kind: Kind, options: AnyOptions): Structure {
  return kind.structure(caller, options, () => [0, 0]);
}

function mirrored(rest: 'symmetric' | 'hermitian'): Kind {
  return {
    keys: ['triangle'],
    isSquare: true,
    structure: (caller, { triangle }) => halfOf(requireHalf(caller, triangle ?? 'lower'), rest),
  };
}

function requireHalf(caller: string, triangle: unknown): Half {
  return requireChoice(caller, 'triangle', triangle, ['lower', 'upper']);
}
