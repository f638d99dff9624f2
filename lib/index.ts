// Importing the methods installs them, so it comes before anything can make an operand.
import './functions/methods.generated.ts';

export type { BackendName } from './backend/backend.ts';
export { availableBackends, type BackendInfo, backend, withBackend } from './backend/registry.ts';
export { setThreads } from './backend/threads.ts';
export { span } from './containers/borrow.ts';
export { FixedVector } from './containers/fixed-vector.ts';
export type { Spacing } from './containers/making.ts';
export { type Operable, Scalar } from './containers/operable.ts';
export type { ArrayOperand, Operand, VectorOperand } from './containers/operand-types.ts';
export type { ContainerOptions, Order } from './containers/options.ts';
export type { Randomness } from './containers/random.ts';
export type { Traced } from './containers/result-types.ts';
export { ReadonlySpan, Span } from './containers/span.ts';
export type { Target } from './containers/target.ts';
export { type Removal, Vector } from './containers/vector.ts';
export { VectorExpression } from './containers/vector-expression.ts';
export type {
  Complex,
  ComplexDType,
  DType,
  FloatDType,
  IntegerDType,
  RealDType,
  TypedArray,
  Value,
} from './core/dtype.ts';
export { type ErrorCode, LanewiseError } from './core/errors.ts';
export { range, type Selection, strided } from './core/selection.ts';
export * from './functions/assignment.ts';
export { compile, type Kernel } from './functions/compile.ts';
export * from './functions/composition.ts';
export * from './functions/decibels.ts';
export * from './functions/elements.ts';
export * from './functions/elementwise.generated.ts';
export { evaluate as eval, explain } from './functions/evaluation.ts';
export * from './functions/formulas.ts';
export * from './functions/predicates.ts';
export * from './functions/rearranging.ts';
export * from './functions/reductions.ts';
export * from './functions/searches.ts';
export * from './functions/stages.ts';
