// Tells a table from the other text formats, by the start of the file.

/**
 * Whether `start` begins a table. Matrix Market starts with % and uBLAS with [, but so may a heading. `isExpected` is
 * whether an option for tables was given.
 */
export function isTable(start: string, isExpected: boolean): boolean {
  if (/^[^\w#]*MatrixMarket\s+(matrix|vector)/im.test(start)) return false;
  if (/^\s*\[[\d\s,]*\]\s*\(/.test(start)) return false;
  if (isExpected) return true;
  if (/^\s*\[/.test(start)) return /^\s*\[[^\][{"\d\s][^\]\r\n]*\](?!\s*\().*[\r\n]+[ "+-]*[\d.]/.test(start);
  if (/^\s*%/.test(start)) return !/^\s*%%/m.test(start) && /^[^%\r\n]*\d"?[,;] ?"?[\d+.-]/m.test(start);
  // biome-ignore lint/suspicious/noControlCharactersInRegex: Matrix Market counts it as a blank
  return !/^[\s\x1a]*(%|$)/.test(start);
}
