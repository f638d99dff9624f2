import { emitConformance } from './emit/conformance.ts';
import { emitHeaders } from './emit/headers.ts';
import type { Library } from './library.ts';
import { writeFiles } from './output.ts';

/**
 * Writes a library's headers.
 *
 * @returns how many files changed
 */
export function generate(library: Library, directory: string): number {
  return writeFiles(directory, new Map([...emitHeaders(library), ...emitConformance(library)]));
}
