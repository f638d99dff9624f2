// What `console.log` prints for a factorization.
import type { Strided } from '../core/strided.ts';

/** Beyond this many rows or columns the factors are only named, since reading one builds it. */
const MOST_SHOWN = 16;

/** The class, the dtype and the shape of a factorization, and the `parts` that it has. */
export function formatFactors<F extends object>(
  className: string,
  factorization: F,
  { dtype, rows, cols }: Pick<Strided, 'dtype' | 'rows' | 'cols'>,
  parts: readonly (keyof F & string)[],
): string {
  const title = `${className}<${dtype}>(${rows}x${cols})`;
  if (Math.max(rows, cols) > MOST_SHOWN) return `${title} { ${parts.join(', ')} }`;
  const lines = parts.map((name) => `  ${name}: ${String(factorization[name]).replaceAll('\n', '\n    ')}`);
  return `${title} {\n${lines.join(',\n')}\n}`;
}
