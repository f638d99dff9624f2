// Runs a routine on copies of its operands, and copies back those that it writes.
import { DTYPES } from '../../core/dtype.ts';
import { runsDownColumns, transposed } from '../../core/matrix-views.ts';
import { layout, type Strided } from '../../core/strided.ts';
import { putOperand, type RoutineCall, type RoutineName, routineFrame } from '../compiled/routine-call.ts';
import type { Heap } from './heap.ts';
import { type Engine, outOfMemory } from './instance.ts';

/** How many bytes of operands one call may copy. Tests lower it. */
export const stageLimit = { bytes: 64 * 2 ** 20 };

const ALIGNMENT = 64;

/** What a routine does with an operand: it reads it, writes all of it, or both. */
export type Access = 'read' | 'write' | 'update';

/** The access to the first operands of each routine. It only reads the others. */
const ACCESS: Partial<Record<RoutineName, readonly Access[]>> = {
  filter: ['update'],
  take: ['write'],
  cumsum: ['write'],
  multiply: ['write'],
  substitute: ['update'],
  swapRows: ['update'],
  luPanel: ['update', 'write'],
  choleskyBlock: ['update'],
  householderPanel: ['update', 'write', 'update'],
  rotate: ['update', 'update'],
  multiplyBand: ['write'],
  updateBand: ['update'],
  substituteBand: ['update'],
  luBand: ['update', 'write'],
  eliminateBand: ['update'],
  choleskyBand: ['update'],
  multiplyCompressed: ['write'],
  countSparseProduct: ['update'],
  fillSparseProduct: ['write', 'read', 'write'],
  substituteCompressed: ['update'],
};

/** The way into a routine. A call whose operands pass the limit is a `LIMIT` error, and writes nothing. */
export function bindRoutine(engine: Engine, name: RoutineName, access = ACCESS[name] ?? []): RoutineCall {
  const code = engine.routines.indexOf(name);
  return (a, b, c, d, e, f, more = []) => {
    const operands = [a, b, c, d, e, f, ...more].filter((operand) => operand !== undefined);
    const bytes = stagedBytes(...operands);
    if (bytes > stageLimit.bytes) throw outOfMemory();

    const instance = engine.begin();
    const { heap } = instance;
    const stage = instance.stage(bytes);
    const addresses: number[] = [];
    for (let i = 0, offset = FRAME_BYTES; i < operands.length; offset += bytesOf(operands[i++])) {
      addresses.push(stage + offset);
      putOperand(i, copyAt(offset, operands[i]));
      if (access[i] !== 'write') move(heap, 'in', stage + offset, operands[i]);
    }
    heap.current().doubles.set(routineFrame, stage / 8);
    const result = instance.exports.runRoutine(code, operands.length);
    for (let i = 0; i < access.length; i++) {
      if (access[i] !== 'read') move(heap, 'out', addresses[i], operands[i]);
    }
    instance.isBusy = false;
    return result;
  };
}

const FRAME_BYTES = aligned(routineFrame.byteLength);

/** How much of the stage a call on these operands takes. */
export function stagedBytes(...operands: readonly (Strided | undefined)[]): number {
  return operands.reduce((total, operand) => total + (operand ? bytesOf(operand) : 0), FRAME_BYTES);
}

/** An empty matrix is charged for its other extent, which thus stays within 32 bits. */
function bytesOf({ dtype, rows, cols }: Strided): number {
  return aligned(Math.max(rows * cols * DTYPES[dtype].bytes, rows, cols));
}

function aligned(bytes: number): number {
  return Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
}

/** The layout of an operand's copy, which has no gaps and runs the same way as the operand. */
function copyAt(offset: number, operand: Strided): Strided {
  const start = offset / DTYPES[operand.dtype].bytes;
  return runsDownColumns(operand)
    ? layout(operand, operand, start, 1, operand.rows)
    : layout(operand, operand, start, operand.cols, 1);
}

function move(heap: Heap, way: 'in' | 'out', address: number, operand: Strided): void {
  const lines = runsDownColumns(operand) ? transposed(operand) : operand;
  if (lines.rows > 0 && lines.cols > 0) heap.move(way, address, lines, lines.offset, lines.rows, lines.cols);
}
