import type { FileContent, ReadContext } from '../core/read-context.ts';
import { quote } from '../core/spelling.ts';
import type { TextParser } from '../text/blocks.ts';
import { byteSet, Scanner } from '../text/scanner.ts';
import { isFilled } from './cells.ts';
import { detectDelimiter } from './delimiter.ts';
import { detectLayout, type Layout } from './layout.ts';
import { isDelimiter, type TableRequest } from './options.ts';
import { readRegularLines } from './regular-lines.ts';
import { decoded, isComment, MAX_ROW_BYTES, type Papa, type Row, RowSplitter, rowsOf } from './rows.ts';
import { Table } from './table.ts';

const ENDS_LINE = byteSet('\r\n');

/** The delimiter and the layout are detected from this many lines with content. A long line counts as several. */
const SAMPLE_LINES = 100;

/** Reads a table of text in blocks of whole lines. */
export class CsvParser implements TextParser<FileContent> {
  readonly breaks = ENDS_LINE;
  readonly maxUnbrokenBytes = MAX_ROW_BYTES;
  private readonly scanner: Scanner;
  private delimiter: string | undefined;
  /** The first lines, from `firstLine` on, until the layout is known. */
  private readonly sample: string[] = [];
  private firstLine = 1;
  private sampled = 0;
  private body: { readonly splitter: RowSplitter; readonly table: Table } | undefined;

  /** `fileSize` is 0 if it is not known. */
  constructor(
    private readonly context: ReadContext,
    private readonly papa: Papa,
    private readonly request: TableRequest,
    private readonly fileSize: number,
  ) {
    this.scanner = new Scanner(context, ENDS_LINE);
    this.delimiter = request.delimiter;
  }

  get line(): number {
    return this.scanner.line;
  }

  feed(block: Buffer): void {
    const { scanner } = this;
    scanner.start(block);
    while (scanner.at < block.length) {
      const { body } = this;
      if (body !== undefined && body.splitter.open === undefined) readRegularLines(scanner, body.table);
      if (scanner.at === block.length) return;
      const { at, line } = scanner;
      scanner.skipLine();
      // DOS marks the end of a file with 0x1a. Every line ends in LF, wherever a block divides a CRLF.
      const content = decoded(block, at, scanner.at).replace(/[\r\n]+$/, '');
      const text = `${content.replaceAll('\x1a', '')}\n`;
      if (body === undefined) this.addToSample(text, line);
      const row = body?.splitter.push(text, line);
      if (row !== undefined) body?.table.readRow(row);
    }
  }

  finish(): FileContent {
    const { splitter, table } = this.body ?? this.startBody(true);
    const unclosed = splitter.finish();
    if (unclosed !== undefined) table.readRow(unclosed);
    return table.finish();
  }

  private addToSample(text: string, line: number): void {
    if (line <= (this.request.skipRows ?? 0)) return;
    const hasContent = isFilled(text) && !isComment(text);
    if (this.sampled === 0) {
      const stated = /^("?)sep=(.)\1[,;]*\s*$/i.exec(text)?.[2];
      if (isDelimiter(stated)) {
        this.delimiter ??= stated;
        return;
      }
      // Of the comments at the top only the last is kept, as it may hold the headings.
      if (isComment(text)) this.sample.length = 0;
      else if (!hasContent) return;
      this.firstLine = line - this.sample.length;
    }
    this.sample.push(text);
    if (hasContent) this.sampled += Math.min(1 + text.length / 1000, SAMPLE_LINES / 4);
    else if (this.sampled > 0) this.sampled += (1 + text.length / 1000) / SAMPLE_LINES;
    if (this.sampled >= SAMPLE_LINES) this.body = this.startBody(false);
  }

  private startBody(isWhole: boolean): { splitter: RowSplitter; table: Table } {
    const { context, papa, request, sample, firstLine } = this;
    const delimiter = this.delimiter ?? detectDelimiter(papa, sample, request);
    const splitter = new RowSplitter(papa, delimiter);
    const rows = rowsOf(splitter, sample, firstLine);
    const unclosed = isWhole || rows.length === 0 ? splitter.finish() : undefined;
    if (unclosed !== undefined) rows.push(unclosed);
    if (rows.length === 0)
      throw context.broken('the file has no rows, apart from comments and any that skipRows passes over.');
    const commentAbove = ({ line, cells }: Row): readonly string[] | undefined => {
      const text = sample.slice(0, line - firstLine).findLast(isFilled) ?? '';
      // The header of numpy.savetxt is free text, and often has commas where the data has blanks.
      return (isComment(text) ? [',', delimiter] : [])
        .map((mark: string) => new RowSplitter(papa, mark).push(text.replace('#', ''), line)?.cells)
        .find((headings): boolean => headings?.length === cells.length);
    };
    const layout = detectLayout(context, rows, request, commentAbove);
    if (this.delimiter === undefined) this.refuseLookalikes(delimiter, rows, layout);
    const expectedRows = Math.ceil((1.1 * this.fileSize * sample.length) / sample.join('').length);
    return { splitter, table: new Table(context, request, delimiter, layout, expectedRows) };
  }

  /** Refuses text that the detected delimiter makes a table of, but that may well be something else. */
  private refuseLookalikes(delimiter: string, rows: readonly Row[], { headings, data }: Layout): void {
    if (headings !== undefined || data.length === 0) return;
    const [{ line, cells }] = data;
    const all = (pattern: RegExp): boolean =>
      data.every((row): boolean => pattern.test(row.cells.join(delimiter)));
    const above = rows.find((row: Row): boolean => row.line === line - 1);
    if (above?.cells.length === 1 && all(/^[+-]?\d+,(\d+|\d{3}\.\d+)$/)) {
      const detail = `${quote(cells.join())} may be two numbers under a title, or one under a heading. Give delimiter: ',' for two, or delimiter: ';' and the option decimal for one.`;
      throw this.context.broken(detail, line, 1);
    }
    const [height, width, count] = cells.map(Number);
    const isInside = ({ cells: [i, j] }: Row): boolean => +i <= height && +j <= width;
    const isCounted = this.sampled < SAMPLE_LINES ? count === data.length - 1 : count >= data.length - 1;
    if (cells.length === 3 && count > 0 && isCounted && all(/^[1-9]\d* [1-9]\d* /) && data.every(isInside)) {
      const detail = `this looks like Matrix Market without its %%MatrixMarket banner. Add that, or give delimiter: ' ' for a table.`;
      throw this.context.broken(detail, line);
    }
  }
}
