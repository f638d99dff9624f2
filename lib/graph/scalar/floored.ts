/** The remainder with the sign of the divisor. */
export function mod(a: number, b: number): number {
  const remainder = a % b;
  if (remainder === 0) return b < 0 ? -0 : 0;
  return remainder < 0 !== b < 0 ? remainder + b : remainder;
}

/**
 * The quotient that goes with {@link mod}, with each step rounded by `round`. `Math.floor(a / b)` is not it:
 * 1 / 0.1 rounds up to 10, though 0.1 goes into 1 only nine times.
 */
function flooredQuotient(a: number, b: number, round: (x: number) => number): number {
  if (b === 0) return a / b;
  const remainder = a % b;
  const borrow = remainder !== 0 && remainder < 0 !== b < 0 ? 1 : 0;
  const nearlyInteger = round(round(round(a - remainder) / b) - borrow);
  if (nearlyInteger === 0) return (a / b) * 0;
  const below = Math.floor(nearlyInteger);
  return nearlyInteger - below > 0.5 ? below + 1 : below;
}

/** Floored division in float64. */
export function div(a: number, b: number): number {
  return flooredQuotient(a, b, Number);
}

/** Floored division in float32. */
export function div32(a: number, b: number): number {
  return flooredQuotient(a, b, Math.fround);
}

/** Floored division of integers; 0 for a zero divisor. */
export function divBigInt(a: bigint, b: bigint): bigint {
  return b === 0n ? 0n : (a - modBigInt(a, b)) / b;
}

/** The remainder of {@link divBigInt}; 0 for a zero divisor. */
export function modBigInt(a: bigint, b: bigint): bigint {
  return b === 0n ? 0n : ((a % b) + b) % b;
}
