// Detects the delimiter from the first lines of a table.
import type { TableOptions } from '../core/types.ts';
import { isValue, isWord } from './cells.ts';
import { isComment, type Papa, type Row, RowSplitter, rowsOf } from './rows.ts';

/** The comma comes after these, since it may be a decimal mark beside any of them. */
const RARER_DELIMITERS = ['\t', ';', '|'];

/**
 * The delimiter that sets apart a heading in `columns`, or else puts the most digits into cells that are numbers. Of
 * equals it is the first, and blanks are last.
 */
export function detectDelimiter(
  papa: Papa,
  lines: readonly string[],
  { decimal, columns }: TableOptions,
): string {
  const text = lines.filter((line: string): boolean => !isComment(line)).join('');
  const unquoted = text.replace(/"[^"]*"/g, '');
  const mayBeComma = decimal !== ',' || /"[^"\n]*,\d+",|,"[^"\n]*,\d+"/.test(text);
  const present = [...RARER_DELIMITERS, ...(mayBeComma ? [','] : [])].filter((delimiter: string): boolean =>
    unquoted.includes(delimiter),
  );
  const split = (delimiter: string): (readonly string[])[] =>
    rowsOf(new RowSplitter(papa, delimiter), lines, 1).map(({ cells }: Row): readonly string[] => cells);
  const tables = present.map(split);
  const name = columns?.find((column): boolean => typeof column === 'string');
  const named = present.filter((_, k): boolean =>
    tables[k].some((cells) => cells.length > 1 && cells.some((cell) => cell === name)),
  );
  if (named.length === 1) return named[0];
  const words = split(' ');
  // Text and dates have blanks within them, so a row counts for blanks only if it is all numbers.
  const numeric = words.filter((cells): boolean => !cells.some(isWord));
  const scores = [...tables, numeric].map(digitsInNumbers);
  const best = Math.max(...scores);
  if (best > 0) return present[scores.indexOf(best)] ?? ' ';
  const last = words.at(-1) ?? [];
  const isColumn = last.length === 1 && isValue(last[0]);
  if (present.length > 0 && !isColumn) return present[0];
  if (last.length > 1 && last.some(isValue)) return ' ';
  return mayBeComma ? ',' : ';';
}

/** The n of nan, inf or NA counts as a digit. */
function digitsInNumbers(rows: readonly (readonly string[])[]): number {
  const numbers = rows.flatMap((cells): string[] => (cells.length > 1 ? cells.filter(isValue) : []));
  return numbers.join('').replace(/[^\dn]/gi, '').length;
}
