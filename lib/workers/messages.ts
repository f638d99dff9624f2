// Containers over shared memory, as messages from which another thread makes containers over the same memory.
import { Matrix } from '../containers/matrix.ts';
import { MatrixSpan } from '../containers/matrix-span.ts';
import { ReadonlySpan, Span } from '../containers/span.ts';
import { CompressedMatrix, CompressedVector } from '../containers/sparse/compressed.ts';
import { BandedMatrix } from '../containers/structured/banded.ts';
import type { AnyOptions } from '../containers/structured/options.ts';
import { PackedMatrix } from '../containers/structured/structured-matrix.ts';
import {
  HermitianMatrix,
  PackedTriangle,
  SymmetricMatrix,
  TriangularMatrix,
} from '../containers/structured/triangles.ts';
import type { TypedArray } from '../core/dtype.ts';
import { LanewiseError, unexpected } from '../core/errors.ts';
import { isShared } from '../core/typed-array.ts';
import { readStorage } from '../plan/evaluate.ts';
import { type Fields, fieldsOf, readCompressed, readDense, readMemory, readShape } from './received.ts';
import { describeStorage } from './sent-storage.ts';

/** A container that can be sent to another thread, if its memory is shared. */
export type Shareable = ReadonlySpan | MatrixSpan | PackedMatrix | CompressedMatrix | CompressedVector;

/** What the container `C` is on the other thread, which borrows the memory and so cannot resize it. */
export type Received<C> =
  C extends Span<infer D>
    ? Span<D>
    : C extends ReadonlySpan<infer D>
      ? ReadonlySpan<D>
      : C extends Matrix<infer D>
        ? Matrix<D>
        : C extends MatrixSpan<infer D>
          ? MatrixSpan<D>
          : C;

declare const CONTAINER: unique symbol;

/** What {@link toMessage} gives. Its fields are private to one version of Lanewise. */
export interface ContainerMessage<C extends Shareable = Shareable> {
  /** Marks it as a message of this library. */
  readonly lanewise: string;
  /** @hidden For the compiler alone. */
  readonly [CONTAINER]?: C;
}

/** How a class is reconstructed from the checked parts of a message. */
interface Kind {
  readonly name: string;
  readonly class: abstract new (...args: never) => Shareable;
  make(storage: Fields, options: Fields): Shareable;
}

/** `wrap` checks the options, and that the memory has the size that they ask for. */
function triangle(
  name: string,
  wrapper: typeof TriangularMatrix | typeof SymmetricMatrix | typeof HermitianMatrix,
): Kind {
  const wrap: (data: TypedArray, size: number, options: AnyOptions) => Shareable = wrapper.wrap;
  return {
    name,
    class: wrapper,
    make: (storage, options) =>
      wrap(readMemory(storage.memory, storage.dtype).data, readShape(storage, 2).rows, options),
  };
}

function rectangle(name: string, wrapper: typeof Matrix | typeof BandedMatrix): Kind {
  const wrap: (data: TypedArray, rows: number, cols: number, options: AnyOptions) => Shareable = wrapper.wrap;
  return {
    name,
    class: wrapper,
    make(storage, options) {
      const { rows, cols } = readShape(storage, 2);
      return wrap(readMemory(storage.memory, storage.dtype).data, rows, cols, options);
    },
  };
}

/** A class comes before those that it extends. */
const KINDS: readonly Kind[] = [
  { name: 'Span', class: Span, make: (storage) => new Span(readDense(storage, 1)) },
  { name: 'ReadonlySpan', class: ReadonlySpan, make: (storage) => new ReadonlySpan(readDense(storage, 1)) },
  rectangle('Matrix', Matrix),
  { name: 'MatrixSpan', class: MatrixSpan, make: (storage) => new MatrixSpan(readDense(storage, 2)) },
  triangle('TriangularMatrix', TriangularMatrix),
  triangle('SymmetricMatrix', SymmetricMatrix),
  triangle('HermitianMatrix', HermitianMatrix),
  rectangle('BandedMatrix', BandedMatrix),
  {
    name: 'CompressedMatrix',
    class: CompressedMatrix,
    make: (storage) => new CompressedMatrix(readCompressed(storage, 2)),
  },
  {
    name: 'CompressedVector',
    class: CompressedVector,
    make: (storage) => new CompressedVector(readCompressed(storage, 1)),
  },
];

/**
 * Describes a container over shared memory, or a view of a dense one, for `postMessage` or `workerData`.
 * No element is copied.
 * @example const workerData = toMessage(Matrix.zeros(rows, cols, { shared: true }));
 */
export function toMessage<C extends Shareable>(container: C): ContainerMessage<C> {
  const caller = 'toMessage';
  const kind = KINDS.find((candidate) => container instanceof candidate.class);
  if (kind === undefined) {
    const expectation = 'a dense, packed, banded or compressed container, or a view of a dense one';
    throw unexpected('ARGUMENT', caller, expectation, container);
  }
  const { node } = container;
  const storage = describeStorage(readStorage(caller, node));
  const regions =
    storage.kind === 'compressed' ? [storage.values, storage.indptr, storage.indices] : [storage.memory];
  if (!regions.every(({ buffer }) => isShared(buffer))) {
    const detail = 'the memory is not shared. Make the container with { shared: true }.';
    throw new LanewiseError('ARGUMENT', caller, detail);
  }
  const message = { lanewise: kind.name, storage, options: optionsOf(container) };
  return message;
}

/**
 * The container that {@link toMessage} described, over the same memory. The message is checked.
 * @example
 * const shared = Vector.zeros(2, { shared: true });
 * fromMessage(toMessage(shared)).fill(1); // as a worker would, with the message that it got
 * shared; // [1, 1]
 */
export function fromMessage<C extends Shareable>(message: ContainerMessage<C>): Received<C> {
  const { lanewise, storage, options } = fieldsOf(message);
  const kind = KINDS.find(({ name }) => name === lanewise);
  if (kind === undefined) throw unexpected('ARGUMENT', 'fromMessage', 'a message from toMessage', message);
  // The sender's static type cannot be checked, and is trusted.
  return kind.make(fieldsOf(storage), fieldsOf(options)) as Received<C>;
}

/** The options with which `wrap` gives the same layout. */
function optionsOf(container: Shareable): AnyOptions {
  if (!(container instanceof Matrix || container instanceof PackedMatrix)) return {};
  const common = { dtype: container.dtype, order: container.order };
  if (container instanceof BandedMatrix) return { ...common, lower: container.lower, upper: container.upper };
  if (!(container instanceof PackedTriangle)) return common;
  const { triangle } = container;
  if (!(container instanceof TriangularMatrix)) return { ...common, triangle };
  return { ...common, triangle, unitDiagonal: container.unitDiagonal, strict: container.strict };
}
