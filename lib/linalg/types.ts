import type { Matrix } from '../containers/matrix.ts';
import type { MatrixOperand, ShapeOf, TypeOf, VectorOperand } from '../containers/operand-types.ts';
import type { Promotions, Results } from '../containers/promotion.generated.ts';
import type { Vector } from '../containers/vector.ts';
import type { Complex, ComplexDType, DType, FloatDType } from '../core/dtype.ts';

/** The dtypes in which matrices are factored. */
export type FactorDType = FloatDType | ComplexDType;

/** The dtype in which the matrix `A` is factored: its own, or float64 for integers and bools. */
export type FactorDTypeOf<A> = Results['floating'][MatrixDType<A>];

/** The dtype of the elements of the matrix `A`. */
export type MatrixDType<A> = TypeOf<A> & DType;

/** One right side, or a matrix with one in each column. */
export type RightSide = VectorOperand | MatrixOperand;

/** `D` is the last index, which lets the compiler see that an `LU<D>` is an `LU` of any wider union. */
export type SolvedIn<D extends DType, B> = Results['floating'][Promotions[TypeOf<B> & DType][D]];

/** What solves a system with a matrix of dtype `D` and the right side `B`. */
export type Solution<D extends DType, B> = B extends unknown
  ? ShapeOf<B> extends readonly [unknown, unknown]
    ? Matrix<SolvedIn<D, B>>
    : Vector<SolvedIn<D, B>>
  : never;

/** The determinant of a matrix of dtype `D`. */
export type Determinant<D> = D extends ComplexDType ? Complex : number;
