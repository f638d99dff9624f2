// Runs a routine on copies of its operands in the module's staging area, and copies back those that it writes.
import { diagonalCount } from '../../core/bands.ts';
import { DTYPES } from '../../core/dtype.ts';
import { part, runsDownColumns, transposed } from '../../core/matrix-views.ts';
import { type Strided, wholeOf } from '../../core/strided.ts';
import type { Structured } from '../../core/structured.ts';
import { isShared } from '../../core/typed-array.ts';
import { frame, putLayout, putStrided } from '../compiled/frame.ts';
import type { Heap } from './heap.ts';
import { type Engine, type Instance, ignoreOutOfMemory } from './instance.ts';
import { blockOf, isResident } from './resident.ts';

/** How many bytes of operands one call may stage. Tests lower it. */
export const stagingLimit = { bytes: 64 * 2 ** 20 };

const ALIGNMENT = 64;
const FRAME_BYTES = aligned(frame.byteLength);
const HEADER_WORDS = 3;
const OPERAND_WORDS = 6;

/** A band is staged with all the memory that it lies in, unless that is this many times what it stores. */
const MOST_SLACK = 8;

type Operands = readonly (Strided | undefined)[];

/** What a routine does with an operand. A number is the index of the result that counts the elements it writes. */
type Access = 'read' | 'write' | 'update' | number;

/** Where each operand of the running call is staged, or 0 if it is absent or resident. */
const addresses = new Int32Array(frame.length);

/**
 * Runs the routine `code`, whose scalars are in a frame of so many `words`, and leaves its `results` there. It gives
 * false, and has written nothing, if the operands or the routine's workspace do not fit the module's memory.
 */
export function runStaged(
  engine: Engine,
  code: number,
  words: number,
  results: number,
  operands: Operands,
  access: readonly Access[],
): boolean {
  try {
    const instance = engine.begin();
    const bytes = stagedBytes(operands, instance);
    if (bytes <= stagingLimit.bytes) {
      const area = instance.stage(bytes);
      copyIn(instance, area, words, operands, access);
      instance.exports.runRoutine(code);
      copyOut(instance.heap, area, results, operands, access);
    }
    instance.isBusy = false;
    return bytes <= stagingLimit.bytes;
  } catch (error) {
    ignoreOutOfMemory(error);
    return false;
  }
}

function copyIn(
  instance: Instance,
  area: number,
  words: number,
  operands: Operands,
  access: readonly Access[],
): void {
  for (let i = 0, offset = FRAME_BYTES; i < operands.length; i++) {
    const x = operands[i];
    const at = HEADER_WORDS + OPERAND_WORDS * i;
    frame[words + i] = x === undefined ? 0 : blockOf(x, instance);
    addresses[i] = x === undefined || frame[words + i] !== 0 ? 0 : area + offset;
    if (x === undefined || addresses[i] === 0) {
      putStrided(at, x);
      continue;
    }
    // The copy is contiguous, and has the order of the operand.
    const isByColumns = runsDownColumns(x);
    putLayout(
      at,
      x.dtype,
      offset / DTYPES[x.dtype].bytes,
      x.rows,
      x.cols,
      isByColumns ? 1 : x.cols,
      isByColumns ? x.rows : 1,
    );
    if (access[i] === 'read' || access[i] === 'update') move(instance.heap, 'in', addresses[i], x);
    offset += bytesOf(x);
  }
  instance.heap.current().doubles.set(frame, area / 8);
}

function copyOut(
  heap: Heap,
  area: number,
  results: number,
  operands: Operands,
  access: readonly Access[],
): void {
  for (let i = 0; i < results; i++) frame[i] = heap.current().doubles[area / 8 + i];
  for (let i = 0; i < operands.length; i++) {
    const x = operands[i];
    const own = access[i];
    if (x === undefined || own === 'read' || addresses[i] === 0) continue;
    move(
      heap,
      'out',
      addresses[i],
      typeof own === 'number' ? part(x, 0, 0, 1, Math.min(x.cols, frame[own])) : x,
    );
  }
}

/** How much of the staging area a call on these operands takes, in `instance` or in any that is still in use. */
export function stagedBytes(operands: Operands, instance?: Instance): number {
  let total = FRAME_BYTES;
  for (const x of operands) {
    if (x !== undefined && (instance ? blockOf(x, instance) === 0 : !isResident(x))) total += bytesOf(x);
  }
  return total;
}

/** Whether to stage a band. Copying all of its memory back would undo another thread's writes beside the band. */
export function isBandWorthStaging(a: Structured, isWritten: boolean): boolean {
  const isCompact = a.memory.size <= MOST_SLACK * Math.min(a.rows, a.cols) * diagonalCount(a);
  return isCompact && !(isWritten && isShared(a.memory.data.buffer));
}

/** An array of indices as an operand. */
export function indicesOf(array: Int32Array): Strided {
  return wholeOf('wasm', array, 'int32');
}

/** An empty matrix is charged for its other extent, which thus stays within 32 bits. */
function bytesOf(x: Strided): number {
  return aligned(Math.max(x.rows * x.cols * DTYPES[x.dtype].bytes, x.rows, x.cols));
}

function aligned(bytes: number): number {
  return Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
}

function move(heap: Heap, way: 'in' | 'out', address: number, operand: Strided): void {
  const x = runsDownColumns(operand) ? transposed(operand) : operand;
  if (x.rows > 0 && x.cols > 0) heap.move(way, address, x, x.offset, x.rows, x.cols);
}
