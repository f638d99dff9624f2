import { emitConformance } from './emit/conformance.ts';
import { emitHeaders } from './emit/headers.ts';
import { emitTable } from './emit/table.ts';
import { writeFiles } from './output.ts';
import type { Library } from './records/library.ts';

/**
 * Writes a library's headers, its conformance tests and its table of variants.
 *
 * @returns how many files changed
 */
export function generate(library: Library, directory: string): number {
  const files = [emitHeaders, emitConformance, emitTable].flatMap((emit) => [...emit(library)]);
  return writeFiles(directory, new Map(files));
}
