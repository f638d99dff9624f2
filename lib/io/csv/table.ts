import { matrixShape } from '../../core/shape.ts';
import { requireHeapCapacity } from '../../core/sizes.ts';
import { contiguousLayout } from '../../core/strided.ts';
import type { Content, FileContent, ReadContext } from '../core/read-context.ts';
import { quote } from '../core/spelling.ts';
import { byteSet } from '../text/scanner.ts';
import { CellReader, isFilled, isWord } from './cells.ts';
import { chosenColumns, extentOf, type Layout, repeatedHeading } from './layout.ts';
import type { TableRequest } from './options.ts';
import type { Row } from './rows.ts';
import { TableValues } from './values.ts';

/** The data of a table whose layout is known. It checks each row, and keeps the columns that are wanted. */
export class Table {
  readonly values: TableValues;
  /** For each column of the file, its column in `values`, or -1 if it is not read. */
  readonly slots: Int32Array;
  /** The table of the bytes that end a cell without quotes. */
  readonly endsCell: Uint8Array;
  private readonly columns: readonly number[];
  private readonly reader: CellReader;

  constructor(
    private readonly context: ReadContext,
    private readonly request: TableRequest,
    readonly delimiter: string,
    private readonly layout: Layout,
    expectedRows: number,
  ) {
    this.slots = new Int32Array(layout.width).fill(-1);
    this.columns = request.columns ? chosenColumns(context, layout, request.columns) : [...this.slots.keys()];
    context.requireWithin('maxDimension', this.columns.length, 'columns');
    let count = 0;
    for (const j of this.columns) if (this.slots[j] < 0) this.slots[j] = count++;
    this.values = new TableValues(context, count, expectedRows);
    this.reader = new CellReader(request.decimal, delimiter);
    this.endsCell = byteSet(`\r\n${delimiter === ' ' ? ' \t' : delimiter}`);
    for (const row of layout.data) this.readRow(row);
  }

  /** The byte of the decimal mark, or -1 while a cell that has one must go through `readCell`. */
  point(): number {
    const { mark, doubt } = this.reader;
    return mark === undefined || doubt !== undefined || mark === this.delimiter ? -1 : mark.charCodeAt(0);
  }

  /** Reads column `j` of the row that is being added, and tells whether it is a number. */
  readCell(cell: string, line: number, j: number): boolean {
    const { values } = this;
    const reading = this.reader.read(cell, line, j + 1);
    if (reading !== undefined) values.set(values.rows * values.cols + this.slots[j], reading);
    return reading !== undefined;
  }

  /** Adds a row, which may have empty cells past the last column. */
  readRow({ line, cells, fault }: Row): void {
    const { context, values, slots } = this;
    const { width } = this.layout;
    if (fault !== undefined)
      throw context.broken(`${fault}. Within quotes, write a quote twice.`, line, cells.length);
    if (cells.length < width || extentOf(cells) > width) {
      const advice =
        values.rows > 1
          ? 'Mend the row, or start it with # to leave it out'
          : 'Give skipRows to pass over lines above the table';
      const detail = `expected ${width} ${width === 1 ? 'cell' : 'cells'}, but got ${cells.length}. ${advice}, or give delimiter if that is not ${quote(this.delimiter)}.`;
      throw context.broken(detail, line, Math.min(width, cells.length) + 1);
    }
    values.reserve(line);
    for (let j = 0; j < width; j++)
      if (slots[j] >= 0 && !this.readCell(cells[j], line, j)) throw this.notANumber(cells[j], line, j);
    values.rows++;
  }

  /** A matrix, or a vector for each heading. */
  finish(): FileContent {
    const { context, values, slots, request } = this;
    const { doubt } = this.reader;
    if (doubt !== undefined) throw context.broken(doubt.detail, doubt.line, doubt.column);
    const columns = request.columns ? this.columns : this.withoutMargins();
    if (!request.isRecord) {
      const { dtype, memory } = values.toVector(
        context,
        columns.map((j: number): number => slots[j]),
      );
      return contiguousLayout(dtype, memory, matrixShape(values.rows, columns.length), 'row-major');
    }
    requireHeapCapacity(context.caller, 0, 'float64', 4 * columns.length);
    const record = new Map<string, Content>();
    for (const j of new Set(columns)) {
      const heading = this.layout.headings?.[j] ?? '';
      if (record.has(heading)) throw repeatedHeading(context, heading);
      record.set(
        heading,
        values.toVector(context.member(heading, request.members?.get(heading)?.dtype), [slots[j]]),
      );
    }
    return record;
  }

  /** The columns, less those at either side that have neither a heading nor a value. */
  private withoutMargins(): readonly number[] {
    const { headings, data } = this.layout;
    const isUsed = (j: number): boolean =>
      Boolean(headings?.[j]) ||
      this.values.rows === 0 ||
      data.some(({ cells }: Row): boolean => isFilled(cells[j])) ||
      !this.values.isMissing(j);
    const first = this.columns.findIndex(isUsed);
    return first < 0 ? this.columns : this.columns.slice(first, this.columns.findLastIndex(isUsed) + 1);
  }

  private notANumber(cell: string, line: number, j: number): Error {
    const heading = this.layout.headings?.[j];
    let advice =
      'Leave out a column of text with the option columns, or start a line with # to leave it out.';
    if (!isWord(cell))
      advice = `All numbers need the same decimal mark. To read separators of thousands, give decimal: '.' or ','.`;
    else if (this.values.rows === 0)
      advice = `Leave out a column of text with the option columns, and lines above the table with skipRows.${heading === undefined ? ' If these are headings, give header: true.' : ''}`;
    const place = heading === undefined ? '' : ` under ${quote(heading)}`;
    return this.context.broken(`expected a number${place}, but got ${quote(cell)}. ${advice}`, line, j + 1);
  }
}
