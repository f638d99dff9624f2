import { requireCallback } from '../containers/callbacks.ts';

/**
 * Passes `x` through each function in turn. Steps that build expressions fuse into one pass.
 * @example pipe(samples, abs, (x) => x.mul(2), magToDb).eval()
 */
export function pipe<A, B>(x: A, f: (x: A) => B): B;
export function pipe<A, B, C>(x: A, f: (x: A) => B, g: (x: B) => C): C;
export function pipe<A, B, C, D>(x: A, f: (x: A) => B, g: (x: B) => C, h: (x: C) => D): D;
export function pipe<A, B, C, D, E>(x: A, f: (x: A) => B, g: (x: B) => C, h: (x: C) => D, i: (x: D) => E): E;
export function pipe<A, B, C, D, E, F>(
  x: A,
  f: (x: A) => B,
  g: (x: B) => C,
  h: (x: C) => D,
  i: (x: D) => E,
  j: (x: E) => F,
): F;
export function pipe<A, B, C, D, E, F, G>(
  x: A,
  f: (x: A) => B,
  g: (x: B) => C,
  h: (x: C) => D,
  i: (x: D) => E,
  j: (x: E) => F,
  k: (x: F) => G,
): G;
export function pipe<A>(x: A, ...steps: ((x: A) => A)[]): A;
export function pipe(x: unknown, ...steps: unknown[]): unknown {
  return composed('pipe', steps)(x);
}

/**
 * The functions as one, which passes its arguments to the first and each result to the next.
 * @example
 * const level = chain(abs, magToDb);
 * assign(out, level(samples));
 * @standalone
 */
export function chain<A extends unknown[], B>(f: (...args: A) => B): (...args: A) => B;
export function chain<A extends unknown[], B, C>(f: (...args: A) => B, g: (x: B) => C): (...args: A) => C;
export function chain<A extends unknown[], B, C, D>(
  f: (...args: A) => B,
  g: (x: B) => C,
  h: (x: C) => D,
): (...args: A) => D;
export function chain<A extends unknown[], B, C, D, E>(
  f: (...args: A) => B,
  g: (x: B) => C,
  h: (x: C) => D,
  i: (x: D) => E,
): (...args: A) => E;
export function chain<A extends unknown[], B, C, D, E, F>(
  f: (...args: A) => B,
  g: (x: B) => C,
  h: (x: C) => D,
  i: (x: D) => E,
  j: (x: E) => F,
): (...args: A) => F;
export function chain<A extends unknown[], B, C, D, E, F, G>(
  f: (...args: A) => B,
  g: (x: B) => C,
  h: (x: C) => D,
  i: (x: D) => E,
  j: (x: E) => F,
  k: (x: F) => G,
): (...args: A) => G;
export function chain<A>(...steps: ((x: A) => A)[]): (x: A) => A;
export function chain(...steps: unknown[]): (...args: unknown[]) => unknown {
  return composed('chain', steps);
}

function composed(caller: string, steps: readonly unknown[]): (...args: unknown[]) => unknown {
  const [first = (x: unknown): unknown => x, ...rest] = steps.map((step) =>
    requireCallback<unknown[]>(caller, step),
  );
  return (...args) => rest.reduce((value, step) => step(value), first(...args));
}
