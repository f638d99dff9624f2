// What the uses in interface.txt name: the entry points of 0.1.0, and samples, which are made anew for each use.
import { createReadStream, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import * as lw from 'lanewise';
import { toBytes } from 'lanewise/io';

export * as lanewise from 'lanewise';
export * as blas from 'lanewise/blas';
export * as io from 'lanewise/io';
export * as mlMatrix from 'lanewise/ml-matrix';

export const vector = () => lw.Vector.of(0, 1, 2);
export const matrix = () => lw.Matrix.from(nestedList());
export const int32Vector = () => lw.Vector.from([0, 1, 2], 'int32');
export const boolVector = () => lw.Vector.of(false, true, true);
export const complexVector = () => lw.Vector.from([0, 1, 2], 'complex128');
export const fixedVector = () => lw.FixedVector.of(0, 1, 2);
export const sparseVector = () => lw.CompressedVector.from([0, 1, 2]);
export const expression = () => vector().mul(1);
export const sparseMatrix = () => lw.CompressedMatrix.from(nestedList());
export const symmetricMatrix = () => lw.SymmetricMatrix.from(nestedList());
export const float64Array = () => Float64Array.of(0, 1, 2);
export const float32Array = () => Float32Array.of(0, 1, 2);
export const uint8Array = () => Uint8Array.of(0, 1, 2);
export const bigInt64Array = () => BigInt64Array.of(0n, 1n, 2n);
export const list = () => [0, 1, 2];
export const nestedList = () => [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export const writableSpan = () => lw.span(float64Array());
export const readonlySpan = () => writableSpan().asReadonly();
export const sharedVector = () => lw.Vector.from([0, 1, 2], { shared: true });
export const coordinateVector = () => lw.CoordinateVector.from([0, 1, 2]);
export const mappedVector = () => lw.MappedVector.from([0, 1, 2]);
export const sparseVectorView = () => sparseMatrix().row(0);
export const sparseVectorFormula = () => sparseVector().mul(2);
export const matrixView = () => matrix().view(selection(), selection());
export const matrixFormula = () => matrix().mul(1);
export const sharedMatrix = () => lw.Matrix.from(nestedList(), { shared: true });
export const coordinateMatrix = () => lw.CoordinateMatrix.from(nestedList());
export const mappedMatrix = () => lw.MappedMatrix.from(nestedList());
export const sparseMatrixFormula = () => sparseMatrix().mul(2);
export const triangularMatrix = () => lw.TriangularMatrix.from(nestedList());
export const bandedMatrix = () => lw.BandedMatrix.from(nestedList());
export const adaptor = () => lw.asTriangular(matrix());

export const selection = () => lw.range(0, 3);
export const sortedMap = () => new lw.SortedMap([0, 1].map((key) => [key, 2]));
export const lu = () => lw.lu(matrix());
export const qr = () => lw.qr(matrix());
export const cholesky = () => lw.cholesky(matrix());
export const iterativeResult = () => lw.cg(matrix(), vector());
export const rotation = () => lw.givens(3, 4);
export const kernel = () => lw.compile((x) => x.mul(2));
export const binaryKernel = () => lw.compile((x, y) => x.add(y));
export const accelerated = () => lw.accelerate(/** @param {number} x */ (x) => 2 * x);
export const backendInfo = () => lw.backend();
export const error = () => new lw.LanewiseError('SHAPE', 'add', 'the lengths differ.');
export const message = () => lw.toMessage(sharedVector());

const [npy, npz] = [await toBytes(vector(), 'npy'), await toBytes({ a: vector() }, 'npz')];

export const npyBytes = () => new Uint8Array(npy);
export const npzBytes = () => new Uint8Array(npz);
export const npyPath = () => {
  writeFileSync('sample.npy', npy);
  return 'sample.npy';
};
export const fileUrl = () => pathToFileURL(npyPath());
export const npyStream = () => createReadStream(npyPath());
