// What comes back from a worker: a value, a new container, or an error.
import { MatrixSpan } from '../containers/matrix-span.ts';
import type { Operable } from '../containers/operable.ts';
import { own } from '../containers/present.ts';
import { Span } from '../containers/span.ts';
import { CompressedMatrix, CompressedVector } from '../containers/sparse/compressed.ts';
import { containerOf } from '../containers/structured/evaluated.ts';
import { PackedMatrix } from '../containers/structured/structured-matrix.ts';
import { type ErrorCode, LanewiseError } from '../core/errors.ts';
import type { StorageFormat } from '../core/storage-format.ts';
import { isNonDense } from '../core/store.ts';
import { isShared } from '../core/typed-array.ts';
import { readStorage } from '../plan/evaluate.ts';
import { describeStorage, type SentStorage, StorageReader } from './sent-storage.ts';

/** How a job ended. A LanewiseError is sent as its fields, since cloning drops its class and its code. */
export type SentOutcome =
  | { readonly value: unknown }
  | { readonly storage: SentStorage; readonly format?: StorageFormat }
  | { readonly code: ErrorCode; readonly message: string }
  | { readonly thrown: unknown };

/** Index arrays up to this long are cloned: a pattern without entries may be one that the worker goes on using. */
const MAX_CLONED_INDICES = 16;

/** Describes a result, and gives the buffers to transfer with it. */
export function describeResult(result: unknown): [SentOutcome, ArrayBuffer[]] {
  if (!isContainer(result)) return [{ value: result }, []];
  const format = result instanceof PackedMatrix ? result.format : undefined;
  const storage = describeStorage(readStorage('evalAsync', result.node));
  const regions =
    storage.kind === 'compressed'
      ? [storage.values, ...[storage.indptr, storage.indices].filter(({ size }) => size > MAX_CLONED_INDICES)]
      : [storage.memory];
  const buffers = new Set(regions.map(({ buffer }) => buffer));
  return [{ storage, format }, [...buffers].filter((buffer): buffer is ArrayBuffer => !isShared(buffer))];
}

/** Describes what a job threw. */
export function describeError(thrown: unknown): SentOutcome {
  return thrown instanceof LanewiseError ? { code: thrown.code, message: thrown.message } : { thrown };
}

/** Returns the result that `outcome` describes, or throws its error. */
export function resultOf(outcome: SentOutcome): unknown {
  if ('value' in outcome) return outcome.value;
  if ('thrown' in outcome) throw outcome.thrown;
  if ('code' in outcome) {
    const [operation, ...detail] = outcome.message.split(': ');
    throw new LanewiseError(outcome.code, operation, detail.join(': '));
  }
  const storage = new StorageReader().read(outcome.storage);
  if (!isNonDense(storage)) return own(storage);
  if (storage.kind === 'compressed')
    return storage.rank === 1 ? new CompressedVector(storage) : new CompressedMatrix(storage);
  return outcome.format && containerOf(storage, outcome.format);
}

function isContainer(value: unknown): value is Operable {
  return [Span, MatrixSpan, PackedMatrix, CompressedMatrix, CompressedVector].some(
    (kind) => value instanceof kind,
  );
}
