// From lines of text to rows of cells. Papa Parse reads the quoting.
import { isUtf8 } from 'node:buffer';
import { TextDecoder } from 'node:util';
import type { ParseResult } from 'papaparse';
import { isFilled } from './cells.ts';

/** The module that splits a quoted row. */
export type Papa = Pick<typeof import('papaparse'), 'parse'>;

/** The longest row, in bytes. */
export const MAX_ROW_BYTES = 2 ** 24;

/** The cells of one line, or of several if a line ends within quotes. */
export interface Row {
  /** The line on which it starts. */
  readonly line: number;
  readonly cells: readonly string[];
  /** What is wrong with the quotes of its last cell, if anything. */
  readonly fault?: string;
}

/** Bytes as UTF-8 if they are that, and otherwise as Windows-1252. */
export function decoded(block: Buffer, start: number, end: number): string {
  const text = block.toString('utf8', start, end);
  if (!text.includes('\ufffd')) return text;
  const bytes = block.subarray(start, end);
  // Some versions of Node decode Windows-1252 as Latin-1 unless they stream.
  return isUtf8(bytes) ? text : new TextDecoder('windows-1252').decode(bytes, { stream: true });
}

/** Whether a line starts with a # that is not the start of a spreadsheet's error value. */
export function isComment(line: string): boolean {
  return /^ *#(?!N\/A|DIV\/0!|[A-Z]+[!?])/.test(line);
}

/** Splits lines at a delimiter, where ' ' stands for any run of blanks. */
export class RowSplitter {
  /** The row so far, while it is within quotes. */
  open: { readonly line: number; text: string } | undefined;
  /** Quoted text, or else blanks that would hide a quote or make an empty cell. */
  private readonly padding: RegExp;

  constructor(
    private readonly papa: Papa,
    readonly delimiter: string,
  ) {
    const code = `\\x${delimiter.charCodeAt(0).toString(16).padStart(2, '0')}`;
    const blanks = delimiter === ' ' ? '[ \\t]+' : `(?<=^|${code}) +(?=")`;
    this.padding = new RegExp(`("[^"]*(?:"|$))|${blanks}`, 'g');
  }

  /** The row that this line completes, unless that is empty or a comment. `text` includes the line's end. */
  push(text: string, line: number): Row | undefined {
    const { open } = this;
    if (open === undefined)
      return isComment(this.delimiter === ' ' ? text.trimStart() : text) ? undefined : this.split(text, line);
    open.text += text;
    if (open.text.length > MAX_ROW_BYTES) return this.finish();
    // The line alone shows whether the quotes close, so a long cell is not parsed again for each of its lines.
    if (this.parse(`"${text}`).errors[0]?.code === 'MissingQuotes') return undefined;
    this.open = undefined;
    return this.split(open.text, open.line);
  }

  /** The row whose quotes are still open, if there is one. */
  finish(): Row | undefined {
    const { open } = this;
    this.open = undefined;
    return open && { line: open.line, cells: this.parse(open.text).data[0], fault: 'a quote is not closed' };
  }

  private split(text: string, line: number): Row | undefined {
    if (!text.includes('"')) {
      const data = text.split(/(?<=\d)[ \t]+# /, 1)[0];
      const cells =
        this.delimiter === ' ' ? data.trim().split(/[ \t]+/) : unended(data).split(this.delimiter);
      return cells.some(isFilled) ? { line, cells } : undefined;
    }
    const { data, errors } = this.parse(text);
    const [cells] = data;
    // A lone "" is how a missing value in a single column is written.
    if (errors.length === 0) return cells.length === 1 || cells.some(isFilled) ? { line, cells } : undefined;
    if (errors[0].code !== 'MissingQuotes') return { line, cells, fault: 'text follows a closing quote' };
    this.open = { line, text };
    return undefined;
  }

  private parse(text: string): ParseResult<string[]> {
    const { delimiter } = this;
    const [row, blank] = delimiter === ' ' ? [text.trim(), ' '] : [unended(text), ''];
    const tight = row.replace(this.padding, (_: string, quoted?: string): string => quoted ?? blank);
    return this.papa.parse<string[]>(`${tight}\n`, { delimiter, newline: '\n' });
  }
}

function unended(line: string): string {
  return line.replace(/\r?\n$|\r$/, '');
}

/** The rows of `lines`, of which the first has the number `first`. */
export function rowsOf(splitter: RowSplitter, lines: readonly string[], first: number): Row[] {
  return lines.flatMap((text: string, k: number): Row | Row[] => splitter.push(text, first + k) ?? []);
}
