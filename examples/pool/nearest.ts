// What each thread of the pool runs. Its calls are synchronous, since it has no event loop to keep free.
import { type ContainerMessage, fromMessage, type Matrix, matmul } from 'lanewise';
import { workerData } from 'piscina';

/** What every thread is given as it starts. */
export interface Shared {
  readonly points: ContainerMessage<Matrix<'float64'>>;
}

const shared: Shared = workerData;
const points = fromMessage(shared.points);
const squares = points.mul(points).sum({ axis: 1 }).eval();

/** The point that is nearest to point `index`, other than itself. */
export default function nearest(index: number): number {
  // |p - q|^2 is |p|^2 - 2 p.q, and a term that is the same for every p.
  const distances = squares.sub(matmul(points, points.row(index)).mul(2)).eval();
  distances.set(index, Infinity);
  return distances.argmin();
}
