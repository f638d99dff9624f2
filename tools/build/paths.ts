import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The folder of the package. The build runs there, and its other paths are relative to it. */
export const root: string = fileURLToPath(new URL('../..', import.meta.url));

/** Where the generators write C++. */
export const generatedFolder: string = join('build', 'generated');

/**
 * CMake's folder for an architecture, a system of a release or a sanitizer. Its name lets
 * `LANEWISE_PREBUILD=$PWD/build/<arch>` load the addon with its symbols, since node-gyp-build looks in build/Release
 * under that variable's folder.
 */
export function cmakeFolder(name: string): string {
  return join('build', name, 'build');
}
