// The routines on vectors of any length, a piece at a time.
import { DTYPES, type DType } from '../../core/dtype.ts';
import { part } from '../../core/matrix-views.ts';
import { readElement, type Strided, wholeOf } from '../../core/strided.ts';
import type { Backend } from '../backend.ts';
import { writeCell } from '../cells.ts';
import type { CompiledRoutines } from '../compiled/routines.ts';
import { jsRoutines } from '../js/routines.ts';
import type { Location, Program } from '../program.ts';
import type { Routines, Searches } from '../routines.ts';
import { stageLimit } from './routine-call.ts';

/** A piece of this size is still in the cache when its kernel runs. */
const PIECE_BYTES = 2 ** 16;

/** Copying this many elements costs about as much as taking one in JavaScript. */
const COPIES_PER_TAKE = 16;

/** Searches that stop at the first piece with an answer. */
export function searchesInPieces(staged: Searches): Searches {
  const first =
    (search: Searches['firstEqual'], overlap = 0): Searches['firstEqual'] =>
    (x, value) => {
      for (let start = 0, length = pieceLength(x); start < x.cols; start += length) {
        const found = search(piece(x, start, length + overlap), value);
        if (found >= 0) return start + found;
      }
      return -1;
    };
  return {
    firstEqual: first(staged.firstEqual),
    firstNaN: first(staged.firstNaN),
    firstNonFinite: first(staged.firstNonFinite),
    firstDescent: first(staged.firstDescent, 1),
    lastEqual(x, value): number {
      for (let end = x.cols, length = pieceLength(x); end > 0; end -= length) {
        const start = Math.max(0, end - length);
        const found = staged.lastEqual(piece(x, start, end - start), value);
        if (found >= 0) return start + found;
      }
      return -1;
    },
    countEqual(x, value): number {
      let count = 0;
      forEachPiece(x, (start, length) => {
        count += staged.countEqual(piece(x, start, length), value);
      });
      return count;
    },
  };
}

/** The routines whose operands are vectors, from ones that take only what fits the stage. */
export function vectorsInPieces(
  staged: CompiledRoutines,
  searches: Searches,
  prepare: Backend['prepare'],
): Pick<Routines, 'filter' | 'take' | 'cumsum' | 'rotate'> {
  const zero = wholeOf('filter', new Uint8Array(1), 'uint8');
  return {
    filter(out, x, mask): void {
      let kept = 0;
      forEachPiece(x, (start, length) => {
        const tests = piece(mask, start, length);
        const room = piece(out, kept, length - searches.countEqual({ ...tests, dtype: 'uint8' }, zero));
        if (room.cols > 0) staged.filter(room, piece(x, start, length), tests);
        kept += room.cols;
      });
    },
    take(out, x, indices): void {
      // Any index may name any element, so each piece needs all of `x`.
      const length = Math.floor(stageLimit.bytes / 2 / (DTYPES[out.dtype].bytes + 8));
      for (let start = 0; start < out.cols; start += length) {
        const room = piece(out, start, length);
        const routines = x.cols > COPIES_PER_TAKE * room.cols ? jsRoutines : staged;
        routines.take(room, x, piece(indices, start, length));
      }
    },
    cumsum(out, x): void {
      const cells = new Float64Array(2);
      const carry = out.cols > pieceLength(out) ? prepare(addition(out.dtype)) : undefined;
      forEachPiece(out, (start, length) => {
        const sums = piece(out, start, length);
        staged.cumsum(sums, piece(x, start, length));
        if (start === 0) return;
        writeCell(cells, 0, readElement(out, sums.offset - 1));
        carry?.run([sums, sums], cells);
      });
    },
    rotate(x, y, c, s): void {
      forEachPiece(x, (start, length) =>
        staged.rotate(piece(x, start, length), piece(y, start, length), c, s),
      );
    },
  };
}

function pieceLength({ dtype }: Strided): number {
  return Math.floor(Math.min(PIECE_BYTES, stageLimit.bytes / 4) / DTYPES[dtype].bytes);
}

function forEachPiece(x: Strided, visit: (start: number, length: number) => void): void {
  const length = pieceLength(x);
  for (let start = 0; start < x.cols; start += length) visit(start, Math.min(length, x.cols - start));
}

/** At most `length` elements from `start` on. */
function piece(x: Strided, start: number, length: number): Strided {
  return part(x, 0, start, 1, Math.min(length, x.cols - start));
}

/** The program that adds a scalar to an array. */
function addition(dtype: DType): Program {
  const at = (space: Location['space'], index: number): Location => ({ space, index, dtype });
  const add = { name: 'add', destination: at('array', 1), sources: [at('array', 0), at('cell', 0)] } as const;
  const passes = [{ firstArray: 0, arrayCount: 2, instructions: [add] }];
  return { arrays: [dtype, dtype], cells: [dtype], inputCells: 1, resultCell: -1, registers: 0, passes };
}
