/** The documented order of a sum, written as a recursion. */
export function orderedSum(terms: number[], lanes: number, round: (x: number) => number): number {
  if (terms.length > 1024) {
    const split = 1024 * 2 ** Math.floor(Math.log2(Math.ceil(terms.length / 1024) - 1));
    return round(
      orderedSum(terms.slice(0, split), lanes, round) + orderedSum(terms.slice(split), lanes, round),
    );
  }
  const column = (first: number, step: number): number =>
    step < lanes
      ? round(column(first, 2 * step) + column(first + step, 2 * step))
      : terms.filter((_, i) => i % lanes === first).reduce((total, term) => round(total + term), 0);
  return column(0, 1);
}
