// How the compiler refuses operands that are sure to throw, with a hint in its message. Nothing here exists at run time.
import type { EXTENTS } from '../extents.ts';
import type { IsTraced } from '../operand-types.ts';
import type { CommonType } from './result-types.ts';

/** A type that no operand has. The compiler prints `Hint` in its error. */
export interface Refused<Hint extends string> {
  readonly refused: Hint;
}

/**
 * Anything if `Verdict` is 'passes', and `Refused` if it is `never`. For a verdict that depends on a type parameter the
 * compiler takes the union of its outcomes, which is 'passes'. So generic code compiles, as it would not against a
 * conditional type.
 */
type Unless<Verdict extends 'passes', Hint extends string> = NoInfer<
  { passes: unknown }[Verdict] | Refused<Hint>
>;

/** The rank of `X`, where that is certain. It is not for a plain array, whose elements may have any type. */
type RankOf<X> = X extends IsTraced
  ? 0
  : X extends { readonly [EXTENTS]: { readonly length: infer Rank } }
    ? Rank
    : X extends ArrayBufferView
      ? 1
      : 0;

/** Refuses a vector with a matrix. */
export type SameRank<A, B> = Unless<
  [RankOf<A>, RankOf<B>] extends [1, 2] | [2, 1] ? ([A] extends [never] ? 'passes' : never) : 'passes',
  'cannot combine a vector with a matrix: use broadcastRows or broadcastColumns'
>;

/** Refuses a number with a 64-bit integer among the operands `Xs`. */
export type Promotable<Xs extends readonly unknown[]> = Unless<
  [CommonType<Xs>] extends [never] ? ([Xs[0]] extends [never] ? 'passes' : never) : 'passes',
  "cannot combine a number with a 64-bit integer: use a bigint, or cast('float64')"
>;
