// Headings in a file. A spreadsheet runs a cell that starts as a formula does, and converts one that looks like a
// value. An apostrophe in front keeps such a heading text, and tells it from a number when the file is read.
import { isFaultyNumber, isWord } from './cells.ts';

/** A heading as a cell, with any apostrophe and quotes that it needs. */
export function headingCell(heading: string): string {
  const text = needsApostrophe(heading) ? `'${heading}` : heading;
  // Excel takes a file that starts with a bare ID for SYLK.
  return /^(?!ID)[\p{L}\p{N}_.]+$/u.test(text) ? text : `"${text.replaceAll('"', '""')}"`;
}

/** The heading in a cell whose quotes have been removed. */
export function headingOf(cell: string): string {
  return cell.startsWith("'") && needsApostrophe(cell.slice(1)) ? cell.slice(1) : cell.trim();
}

function needsApostrophe(heading: string): boolean {
  const text = heading.replace(/^'+/, '');
  return /^([=+\-@＝＋－＠\s]|sep=|true$|false$)|\s$/i.test(text) || !isWord(text) || isFaultyNumber(text);
}
