// How an operand that may not be dense tells the compiler so. Nothing here exists at run time.

/** The key of an operand's {@link StorageKind}. A dense one has none. */
export declare const STORAGE: unique symbol;

/** 'sparse' is sure to evaluate to a compressed container. What 'any' evaluates to depends on its operands' values. */
export type StorageKind = 'sparse' | 'any';
