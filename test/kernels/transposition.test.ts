import { assign, Matrix, range, transpose } from '../../lib/index.ts';
import { ALL_DTYPES, sample } from '../containers/samples.ts';
import { expectSame } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';

const SHAPES = [
  [2, 2],
  [3, 40],
  [4, 5],
  [9, 8],
  [16, 17],
  [32, 32],
  [67, 51],
];

describeBackends('transposition', (it) => {
  for (const dtype of ALL_DTYPES) {
    it(`reads and writes the ${dtype} elements of a transposed block, and no others`, () => {
      for (const [rows, cols] of SHAPES) {
        const { list } = sample(dtype, rows * cols, rows);
        const table = (height, width, at) =>
          Array.from({ length: height }, (_, i) => Array.from({ length: width }, (_, j) => at(i, j)));
        const plain = table(rows, cols, (i, j) => list[i * cols + j]);
        const source = Matrix.from(plain, dtype);

        const frame = Matrix.zeros(cols + 2, rows + 3, dtype);
        const zero = frame.get(0, 0);
        const block = transpose(frame.view(range(1, cols + 1), range(2, rows + 2)));
        assign(block, source);
        const framed = table(cols + 2, rows + 3, (i, j) => plain[j - 2]?.[i - 1] ?? zero);
        expectSame(frame.toArray().flat(), framed.flat());
        expectSame(
          assign(Matrix.zeros(rows, cols, dtype), block)
            .toArray()
            .flat(),
          list,
        );
      }
    });
  }
});
