// Runs a routine on copies of its operands in the module's staging area, and copies back those that it writes.
import { diagonalCount } from '../../core/bands.ts';
import { DTYPES } from '../../core/dtype.ts';
import { part, runsDownColumns, transposed } from '../../core/matrix-views.ts';
import { type Strided, wholeOf } from '../../core/strided.ts';
import type { Structured } from '../../core/structured.ts';
import { isShared } from '../../core/typed-array.ts';
import { frame, putLayout, putStrided } from '../compiled/frame.ts';
import type { Heap } from './heap.ts';
import { type Engine, type Instance, unlessOutOfMemory } from './instance.ts';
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

/**
 * Runs the routine `code`, whose scalars are in a frame of so many `words`, and leaves its results there. It gives
 * false, and has written nothing, if the operands or the routine's workspace do not fit the module's memory.
 */
export function runStaged(
  engine: Engine,
  code: number,
  words: number,
  operands: Operands,
  access: readonly Access[],
): boolean {
  const hasRun = unlessOutOfMemory(() => {
    const instance = engine.begin();
    const bytes = stagedBytes(operands, instance);
    if (bytes <= stagingLimit.bytes) run(instance, instance.stage(bytes), code, words, operands, access);
    instance.isBusy = false;
    return bytes <= stagingLimit.bytes;
  });
  return hasRun === true;
}

function run(
  instance: Instance,
  area: number,
  code: number,
  words: number,
  operands: Operands,
  access: readonly Access[],
): void {
  const { heap } = instance;
  for (let i = 0, offset = FRAME_BYTES; i < operands.length; offset += bytesOf(operands[i++], instance)) {
    const [x, at] = [operands[i], HEADER_WORDS + OPERAND_WORDS * i];
    frame[words + i] = x === undefined ? 0 : blockOf(x, instance);
    if (x === undefined || frame[words + i] !== 0) {
      putStrided(at, x);
      continue;
    }
    // The copy is contiguous, and has the order of the operand.
    const [down, across] = runsDownColumns(x) ? [1, x.rows] : [x.cols, 1];
    putLayout(at, x.dtype, offset / DTYPES[x.dtype].bytes, x.rows, x.cols, down, across);
    if (access[i] === 'read' || access[i] === 'update') move(heap, 'in', area + offset, x);
  }
  heap.current().doubles.set(frame, area / 8);
  instance.exports.runRoutine(code);
  const { doubles } = heap.current();
  for (let i = 0; i < words; i++) frame[i] = doubles[area / 8 + i];
  for (let i = 0, offset = FRAME_BYTES; i < operands.length; offset += bytesOf(operands[i++], instance)) {
    const [x, own] = [operands[i], access[i]];
    if (x === undefined || own === 'read' || frame[words + i] !== 0) continue;
    move(
      heap,
      'out',
      area + offset,
      typeof own === 'number' ? part(x, 0, 0, 1, Math.min(x.cols, frame[own])) : x,
    );
  }
}

/** How much of the staging area a call on these operands takes, in `instance` or in any that is still in use. */
export function stagedBytes(operands: Operands, instance?: Instance): number {
  return operands.reduce((total: number, operand) => total + bytesOf(operand, instance), FRAME_BYTES);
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
function bytesOf(x: Strided | undefined, instance?: Instance): number {
  if (x === undefined || (instance ? blockOf(x, instance) !== 0 : isResident(x))) return 0;
  return aligned(Math.max(x.rows * x.cols * DTYPES[x.dtype].bytes, x.rows, x.cols));
}

function aligned(bytes: number): number {
  return Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
}

function move(heap: Heap, way: 'in' | 'out', address: number, operand: Strided): void {
  const x = runsDownColumns(operand) ? transposed(operand) : operand;
  if (x.rows > 0 && x.cols > 0) heap.move(way, address, x, x.offset, x.rows, x.cols);
}
