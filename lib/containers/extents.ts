// How the compiler refuses unequal fixed extents. Nothing here exists at run time.

/** The key of an operand's extents. */
export declare const EXTENTS: unique symbol;

/** The key of a function that takes whatever an operand can be combined with. */
export declare const FITS: unique symbol;

/** A method's parameter is compared both ways, so 3 agrees with 3 and with `number`, and not with 4. */
export interface Extent<N extends number> {
  agrees(extent: N): void;
}

/** Anything with extents that agree with `E`, or with none. */
export interface Beside<E extends readonly Extent<number>[]> {
  readonly [EXTENTS]?: E;
  /** Every value has it. A type of optional members alone would reject whatever has none of them. */
  readonly toString: unknown;
}
