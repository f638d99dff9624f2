// Finds the title, the headings and the first row of data among the first rows of a table.
import type { ReadContext } from '../core/read-context.ts';
import { quote } from '../core/spelling.ts';
import { isFaultyNumber, isFilled, isValue, isWord } from './cells.ts';
import { headingOf } from './headings.ts';
import type { TableRequest } from './options.ts';
import type { Row } from './rows.ts';

/** The columns of a table, and where its data starts. */
export interface Layout {
  readonly headings: readonly string[] | undefined;
  /** The number of cells in a row. */
  readonly width: number;
  /** The rows of data among those that were examined. */
  readonly data: readonly Row[];
}

/** `commentAbove` gives a comment just above a row, if it has as many cells. That is where `numpy.savetxt` puts its header. */
export function detectLayout(
  context: ReadContext,
  rows: readonly Row[],
  { header, columns, isRecord }: TableRequest,
  commentAbove: (row: Row) => readonly string[] | undefined,
): Layout {
  const needsHeadings = isRecord || columns?.some((column): boolean => typeof column === 'string');
  const start = countTitleRows(rows, header);
  const [top, next] = [rows[start], rows.at(start + 1)];
  const chosen = new Set(columns);
  const isRead = (_: string, j: number): boolean => needsHeadings || chosen.has(j);
  const read = top.cells.some(isRead) ? top.cells.filter(isRead) : top.cells;
  const hasWords = read.some(isWord);
  const isFaulty = !needsHeadings && read.filter(isFilled).every(isFaultyNumber);
  // Words above numbers are headings, or else faults in the first row of data.
  const firstHeading = top.cells.findIndex(
    (cell, j): boolean => isWord(cell) && isValue(next?.cells[j] ?? ''),
  );
  const isNamed = top.cells.some((cell: string): boolean => chosen.has(headingOf(cell)));

  if (header !== false && (header || needsHeadings) && firstHeading < 0 && !isNamed && read.some(isValue)) {
    const comment = commentAbove(top);
    if (comment !== undefined)
      return { headings: comment.map(headingOf), width: comment.length, data: rows.slice(start) };
  }
  if (header ?? (hasWords && (isNamed || !(read.some(isValue) || isFaulty)))) {
    if (next === undefined && !header && !needsHeadings)
      throw context.broken(
        `there are no numbers, only ${textOf(top)}. For headings, give header: true.`,
        top.line,
      );
    return headed(context, top, rows.slice(start + 1));
  }
  // pandas numbers the columns that have no names, after an empty heading for its index.
  const isNumbered =
    top.cells.length > 2 && top.cells.every((cell, j): boolean => cell === `${j ? j - 1 : ''}`);
  if (header === undefined && (isNumbered || (firstHeading >= 0 && !hasWords)))
    throw context.broken(`${textOf(top)} may be headings or data. Give header: true or false.`, top.line);
  if (needsHeadings) {
    const detail = `expected headings, but got ${textOf(top)}. Give header: true if these are the headings, or skipRows to reach them.`;
    throw context.broken(detail, top.line);
  }
  return { headings: undefined, width: top.cells.length, data: rows.slice(start) };
}

/** The indices of the columns that the option `columns` chooses. */
export function chosenColumns(
  context: ReadContext,
  { headings = [], width }: Layout,
  columns: readonly (string | number)[],
): number[] {
  return columns.map((column: string | number): number => {
    if (typeof column === 'number') {
      if (column < width) return column;
      throw context.broken(
        `the option columns has the index ${column}, but the table's are 0 to ${width - 1}.`,
      );
    }
    const index = headings.indexOf(column);
    if (index !== headings.lastIndexOf(column)) throw repeatedHeading(context, column);
    if (index >= 0) return index;
    const known = `${headings.slice(0, 5).map(quote).join(', ')}${width > 5 ? ` and ${width - 5} more` : ''}`;
    throw context.broken(`no column has the heading ${quote(column)}. The headings are ${known}.`);
  });
}

/** The error for a heading that is to be a key, and that two columns have. */
export function repeatedHeading(context: ReadContext, heading: string): Error {
  return context.broken(
    `two columns have the heading ${quote(heading)}. Choose by index with the option columns.`,
  );
}

/** Either the headings or the data may end in a delimiter that the other lacks. */
function headed(context: ReadContext, { cells, line, fault }: Row, data: readonly Row[]): Layout {
  if (fault !== undefined) throw context.broken(`${fault}. Mend it, or give skipRows.`, line, cells.length);
  const width = Math.max(extentOf(cells), Math.min(cells.length, data[0]?.cells.length ?? 0));
  return { headings: cells.slice(0, width).map(headingOf), width, data };
}

/** How many rows lie above the table. Each starts with a word, and none could be a row of its data. */
function countTitleRows(rows: readonly Row[], header: boolean | undefined): number {
  const { cells: typical } = typicalRow(rows);
  const width = typical.length;
  const fits = ({ cells }: Row): boolean => cells.length >= extentOf(typical) && extentOf(cells) <= width;
  const isData = (row: Row): boolean =>
    !isWord(row.cells.find(isFilled) ?? '') || (fits(row) && row.cells.some(isValue));
  const isAboveGap = (k: number): boolean => rows[k + 1].line > rows[k].line + 1;
  const isHeader = (row: Row): boolean =>
    fits(row) && row.cells.filter(isFilled).length >= Math.min(2, width);
  const firstData = rows.findIndex(isData);
  if (firstData < 0) return 0;

  // Of the rows that could be the header, it is the first in the last group that empty lines set apart.
  let found = -1;
  for (let k = 0, isNewGroup = true; k < firstData && header !== false; k++) {
    if (isNewGroup && isHeader(rows[k])) [found, isNewGroup] = [k, false];
    isNewGroup ||= isAboveGap(k) && !isWord(typical[0]);
  }
  if (found >= 0) return found;
  // A lone word in a row of full width may be a heading, or the label of a row of empty cells.
  const mayBePadded = width > 1 && header !== true && !isWord(typical[0]);
  const isTitle = (row: Row, k: number): boolean =>
    fits(row) ? mayBePadded && extentOf(row.cells) === 1 : extentOf(row.cells) === 1 || isAboveGap(k);
  return rows.findIndex(
    (row: Row, k: number): boolean =>
      k === firstData || !isTitle(row, k) || (fits(row) && isFaultyNumber(row.cells[0])),
  );
}

/** The last of the rows with numbers that have the commonest length. */
function typicalRow(rows: readonly Row[]): Row {
  const numeric = rows.filter(({ cells }: Row): boolean => cells.some(isValue));
  const countOf = (row: Row): number =>
    numeric.filter(({ cells }) => cells.length === row.cells.length).length;
  return numeric.reduce(
    (best, row): Row => (countOf(row) >= countOf(best) ? row : best),
    numeric[0] ?? rows[0],
  );
}

/** The number of cells up to the last that is filled. */
export function extentOf(cells: readonly string[]): number {
  return cells.findLastIndex(isFilled) + 1;
}

function textOf({ cells }: Row): string {
  return quote(cells.slice(0, 60).join(', '));
}
