// Keeps the types of results cheap to check. Nothing here exists at run time.

/**
 * `Result`, hidden from inference while `Key` is a type parameter. In `f(g(x))` the compiler would otherwise match each
 * kind of operand that `f` takes against each kind that `g` may give, method by method, which takes seconds.
 * It also drops the name of the alias around it, to which a user's own declarations could not refer.
 */
export type Opaque<Result, Key> = [Result][Key extends unknown ? 0 : never];
