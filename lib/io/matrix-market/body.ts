import { newIndices } from '../../core/compressed.ts';
import type { LanewiseError } from '../../core/errors.ts';
import type { Order } from '../../core/shape.ts';
import type { Elements, ReadContext } from '../core/read-context.ts';
import { quote } from '../core/spelling.ts';
import { NumberList } from '../text/number-list.ts';
import { CR, LF, type Scanner } from '../text/scanner.ts';
import { assembleArray, assembleCoordinates, findTransposedEntry } from './assemble.ts';
import type { Header } from './header.ts';
import { readRegularLines } from './regular-lines.ts';

/** The byte that starts a comment. */
export const PERCENT = 37;

/** Whether a line holds no more data from `byte` on. */
export function isDataEnd(byte: number): boolean {
  return byte === LF || byte === CR || byte === PERCENT;
}

/** Reads the lines that follow the size line. */
export class Body {
  /** What each line holds. */
  private readonly fields: readonly string[];
  private readonly values: NumberList;
  private rows: Int32Array = new Int32Array(0);
  private cols: Int32Array = new Int32Array(0);
  /** In an array with a symmetry: which value is the next on the diagonal, and the length of its column. */
  private nextDiagonal = 0;
  private columnLength: number;
  /** In coordinates with a symmetry: 1 if the first off the diagonal was below it, and -1 if above. */
  private side = 0;
  /** The line numbers of the entries since the first in the other triangle. Only those can repeat a transposed entry. */
  private lineNumbers: NumberList | undefined;

  constructor(
    private readonly context: ReadContext,
    private readonly scanner: Scanner,
    private readonly header: Header,
    fileSize: number,
  ) {
    const { rank, isCoordinate, kind, count, shape } = header;
    const indices = rank === 1 ? ['index'] : ['row', 'column'];
    const parts = kind === 'complex' ? ['real part', 'imaginary part'] : ['value'];
    this.fields = [...(isCoordinate ? indices : []), ...(kind === 'pattern' ? [] : parts)];
    // A field takes a digit and a blank at the least.
    this.values = new NumberList(context, count, fileSize / (2 * this.fields.length));
    if (kind === 'complex') this.values.keepSecondParts();
    this.columnLength = shape.rows;
  }

  /** Reads the rest of the scanner's block. */
  readLines(): void {
    const { scanner, header, values } = this;
    const checksDiagonal = !header.isCoordinate && header.symmetry === 'hermitian';
    for (;;) {
      const { rows, cols, side } = this;
      const capacity = values.first.length;
      const limit = checksDiagonal ? Math.min(capacity, this.nextDiagonal) : capacity;
      if (this.lineNumbers === undefined)
        readRegularLines(scanner, header, { rows, cols }, values, limit, side);
      if (scanner.at === scanner.bytes.length) return;
      if (!isDataEnd(scanner.peek())) this.readEntry();
      scanner.skipLine();
    }
  }

  /** The array, once the file has ended. */
  finish(order: Order): Elements {
    const { context, header, values, lineNumbers, rows, cols } = this;
    if (values.length < header.count) {
      const detail = `the file ends after ${values.length} of the ${header.count} entries that its header declares.`;
      throw context.broken(detail, this.scanner.line - 1);
    }
    if (!header.isCoordinate) return assembleArray(context, header, values);
    const k =
      lineNumbers === undefined ? -1 : findTransposedEntry(context.caller, header.shape, { rows, cols });
    if (k >= 0) {
      const [i, j] = [rows[k] + 1, cols[k] + 1];
      const detail =
        `both (${j}, ${i}) and (${i}, ${j}) are given, but a ${header.symmetry} file holds only one of them. ` +
        'If it lists the whole matrix, its banner should say general.';
      throw context.broken(detail, lineNumbers?.first[k - (values.length - lineNumbers.length)]);
    }
    return assembleCoordinates(context, header, { rows, cols }, values, order);
  }

  private readEntry(): void {
    const { scanner, values } = this;
    const { rank, isCoordinate, kind, symmetry, shape, count } = this.header;
    const k = values.length;
    if (k === count)
      throw scanner.broken(`there are more entries than the ${count} that the header declares.`);
    const row = isCoordinate && rank === 2 ? this.readIndex('the row', shape.rows) : 0;
    const col = isCoordinate ? this.readIndex(rank === 2 ? 'the column' : 'the index', shape.cols) : 0;

    let first = 1;
    let second = 0;
    if (kind === 'integer') {
      first = this.toField().integer('the value');
      second = scanner.remainder;
    } else if (kind !== 'pattern') {
      first = this.toField().real();
      if (kind === 'complex') second = this.toField().real();
    }
    if (!isDataEnd(scanner.peek())) throw this.wrongFields(`${quote(scanner.word())} follows`);

    if (symmetry !== 'general') this.checkSymmetry(row - col, first, second);
    values.push(first, second);
    if (!isCoordinate) return;
    if (k === this.rows.length) this.growIndices();
    this.rows[k] = row;
    this.cols[k] = col;
  }

  private toField(): Scanner {
    if (isDataEnd(this.scanner.peek())) throw this.wrongFields('the line ends early');
    return this.scanner;
  }

  private readIndex(role: string, extent: number): number {
    const index = this.toField().integer(role);
    if (index >= 1 && index <= extent) return index - 1;
    const advice = index === 0 ? ' Matrix Market counts from 1.' : '';
    throw this.scanner.broken(`${role} ${index} is out of the range 1 to ${extent}.${advice}`);
  }

  /** `depth` is how far below the diagonal a coordinate lies. */
  private checkSymmetry(depth: number, first: number, second: number): void {
    const { isCoordinate, symmetry, count } = this.header;
    const { values, scanner } = this;
    let isDiagonal = depth === 0;
    if (isCoordinate) {
      this.side ||= Math.sign(depth);
      if (depth * this.side < 0) this.lineNumbers ??= new NumberList(this.context, count - values.length, 0);
      this.lineNumbers?.push(scanner.line, 0);
    } else {
      isDiagonal = symmetry === 'hermitian' && values.length === this.nextDiagonal;
      if (isDiagonal) this.nextDiagonal += this.columnLength--;
    }
    if (isDiagonal && symmetry === 'skew-symmetric' && (first !== 0 || second !== 0))
      throw scanner.broken('the diagonal of a skew-symmetric matrix is zero, but this entry is not.');
    if (isDiagonal && symmetry === 'hermitian' && this.header.kind === 'complex' && second !== 0)
      throw scanner.broken('the diagonal of a hermitian matrix is real, but this entry is not.');
  }

  private growIndices(): void {
    const grown = (indices: Int32Array): Int32Array => {
      const larger = newIndices(this.context.caller, this.values.first.length);
      larger.set(indices);
      return larger;
    };
    [this.rows, this.cols] = [grown(this.rows), grown(this.cols)];
  }

  private wrongFields(fault: string): LanewiseError {
    return this.scanner.broken(`expected one entry a line (${this.fields.join(', ')}), but ${fault}.`);
  }
}
