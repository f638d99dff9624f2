/**
 * The cheapest way to bracket a chain of matrices, of which number i is `extents[i]` by `extents[i + 1]`.
 * The function returned says where to split the matrices from `first` to below `end`.
 */
export function cheapestSplits(extents: readonly number[]): (first: number, end: number) => number {
  const size = extents.length;
  const costs = new Float64Array(size * size);
  const splits = new Int32Array(size * size);
  for (let length = 2; length < size; length++) {
    for (let first = 0, end = length; end < size; first++, end++) {
      costs[first * size + end] = Number.POSITIVE_INFINITY;
      for (let split = first + 1; split < end; split++) {
        const last = extents[first] * extents[split] * extents[end];
        const cost = costs[first * size + split] + costs[split * size + end] + last;
        if (cost > costs[first * size + end]) continue;
        costs[first * size + end] = cost;
        splits[first * size + end] = split;
      }
    }
  }
  return (first, end) => splits[first * size + end];
}
