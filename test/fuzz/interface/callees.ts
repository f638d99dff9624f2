// The functions that are called: all that the entry points export, found by looking.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as blas from '../../../lib/compat/blas/index.ts';
import * as lw from '../../../lib/index.ts';
import { formatUblas, parseUblas, toBytes } from '../../../lib/io/index.ts';
import { root } from '../../../tools/build/paths.ts';
import { chooser, randomCall, SIGNATURES } from '../../compat/blas-cases.ts';
import type { Scene } from './scene.ts';

/** `load` and `save` would take a random string for a path. */
const { LanewiseError: _, ...EXPORTS } = { ...lw, formatUblas, parseUblas, toBytes };

/** Private and internal methods are plain ones at run time, and only their source tells them apart. */
const HIDDEN = new Set<PropertyKey>(
  readdirSync(join(root, 'lib/containers'), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .flatMap(
      ({ parentPath, name }) =>
        readFileSync(join(parentPath, name), 'utf8').match(
          /(?<=^ +(?:private|protected) |@internal .*\n +)\w+(?=[(<])/gm,
        ) ?? [],
    ),
);

function isClass(value): boolean {
  return /^class\b/.test(Function.prototype.toString.call(value));
}

/** The names of the methods and getters of `value`, but for those that every object or function has. */
export function membersOf(value: object): PropertyKey[] {
  const members = new Set<PropertyKey>();
  for (let holder = value; holder && holder !== Object.prototype && holder !== Function.prototype; ) {
    for (const key of Reflect.ownKeys(holder)) {
      const { get, value: member } = Object.getOwnPropertyDescriptor(holder, key);
      if (key !== 'constructor' && !HIDDEN.has(key) && (get || typeof member === 'function'))
        members.add(key);
    }
    holder = Object.getPrototypeOf(holder);
  }
  return [...members];
}

/** Every function, constructor and static method, by name. */
export const FUNCTIONS: Record<string, (...args: unknown[]) => unknown> = Object.fromEntries([
  ...Object.entries(EXPORTS).flatMap(([name, value]) =>
    isClass(value)
      ? [
          [`new ${name}`, (...args) => new value(...args)],
          ...membersOf(value).map((key) => [`${name}.${String(key)}`, (...args) => value[key](...args)]),
        ]
      : [[name, value]],
  ),
  ...Object.entries(blas).flatMap(([name, routine]) => [
    [name, routine],
    [`${name}.ndarray`, routine.ndarray ?? routine.assign],
  ]),
]);

const indices = (s: Scene, length = s.n) => s.list(length, (i) => i);
const floats = (s: Scene) => s.fenced(new Float64Array(2 * s.n).fill(1), 'resizable');
const parts = (s: Scene, length: number) => s.array(length, 'resizable');

function blasCall(name: string, s: Scene, seed: number): unknown[] {
  const [routine, variant] = name.split('.');
  const { args } = randomCall(routine, variant !== undefined, chooser(seed + 1), [0, 1, 3, s.n]);
  return args.map((arg) => (ArrayBuffer.isView(arg) ? s.fenced(arg, 'resizable') : arg));
}

/** Valid arguments, for the functions that chance would seldom satisfy. */
export const VALID_ARGUMENTS: Record<string, (s: Scene, seed: number) => unknown[]> = {
  'Matrix.wrap': (s) => [parts(s, 2 * s.n), s.n, 2],
  'Matrix.full': (s) => [s.n, 2, 1],
  'Matrix.generate': (s) => [s.n, 2, () => s.trap(1)],
  'Vector.linspace': (s) => [0, 1, s.n],
  'BandedMatrix.zeros': (s) => [s.n, s.n, { lower: 1, upper: 2 }],
  'BandedMatrix.wrap': (s) => [parts(s, 2 * s.n), s.n, s.n, { lower: 1 }],
  'TriangularMatrix.wrap': (s) => [parts(s, (s.n * (s.n + 1)) / 2), s.n, { unitDiagonal: true }],
  'CompressedMatrix.fromArrays': (s) => [s.n, s.n, indices(s, s.n + 1), indices(s), s.array()],
  'CompressedVector.fromArrays': (s) => [s.n, s.fenced(Int32Array.from(indices(s))), s.vector()],
  'CoordinateMatrix.fromTriplets': (s) => [s.n, s.n, indices(s), s.list(s.n, () => 0), s.array()],
  stridedSpan: (s) => [{ data: parts(s, 2 * s.n), shape: [s.n, 2], stride: [2, -1], offset: 1 }],
  fromMessage: (s, seed) => {
    const Kind = [lw.Matrix, lw.CompressedMatrix, lw.BandedMatrix, lw.SymmetricMatrix][seed % 4];
    const container = s.matrix(Kind, { shared: true });
    return [lw.toMessage(seed % 8 === 0 ? container.diagonal() : container)];
  },
  assign: (s) => [s.matrix(lw.SymmetricMatrix), s.matrix()],
  addAssign: (s) => [s.matrix(), s.matrix().matmul(s.matrix())],
  matmul: (s) => [s.matrix(lw.CompressedMatrix), s.matrix()],
  where: (s) => [s.vector(), s.vector(), s.vector()],
  remap: (s) => [s.vector(), 0, 1, 2, 3],
  solve: (s) => [s.matrix(), s.vector()],
  lstsq: (s) => [s.matrix(), s.vector()],
  solveTriangular: (s) => [s.matrix(), floats(s).subarray(s.n), { triangle: 'lower', inPlace: true }],
  rotatePlane: (s) => [floats(s), floats(s), 0.6, 0.8],
  cg: (s) => [s.matrix(lw.CompressedMatrix), s.vector(), { onIteration: () => s.trap(0) }],
  bicgstab: (s) => [(x) => s.trap(x), s.vector(), { preconditioner: s.matrix(), initial: s.vector() }],
  gmres: (s) => [s.matrix(lw.BandedMatrix), s.vector(), { restart: 3, preconditioner: (x) => s.trap(x) }],
  daxpy: (s) => [s.n, 2, floats(s), 2, floats(s), -1],
  ddot: (s) => [s.n, floats(s), 0, floats(s), 0],
  'dscal.ndarray': (s) => [s.n, 2, floats(s), 0, 0],
  'dswap.ndarray': (s) => [s.n, floats(s), 0, 0, floats(s), 0, 0],
  drotm: (s) => [s.n, floats(s), 0, floats(s), 0, s.fenced(Float64Array.of(-1, 1, 2, 3, 4))],
  drotmg: () => [1, 2, 3, 4],
  'dnrm2.ndarray': (s) => [s.n, floats(s), 0, 0],
  ...Object.fromEntries(
    Object.keys(SIGNATURES)
      .flatMap((kind) => [`d${kind}`, `s${kind}.ndarray`])
      .map((name) => [name, (s, seed) => blasCall(name, s, seed)]),
  ),
};
