import { dirname, join, sep } from 'node:path';
import { importedModules } from './imports.ts';

/** The folders of lib/, from the top down. Those in one row are one layer. */
const LAYERS = [
  ['cli', 'io', 'compat'],
  ['syntax'],
  ['linalg'],
  ['functions'],
  ['workers'],
  ['containers'],
  ['plan'],
  ['routines'],
  ['dispatch'],
  ['structured'],
  ['sparse'],
  ['fusion'],
  ['backend'],
  ['graph'],
  ['core'],
];

/** The index of a path's layer. The entry points, directly in lib/, are above every layer. */
function depthOf(path: string): number | undefined {
  const [top, folder, ...rest] = path.split(sep);
  if (top !== 'lib') return undefined;
  if (rest.length === 0) return -1;
  const depth = LAYERS.findIndex((row) => row.includes(folder));
  return depth < 0 ? undefined : depth;
}

/** The imports of a file of lib/ that run upwards or out of the layers. `file` is relative to the package. */
export function layerFaults(file: string, source: string): string[] {
  const depth = depthOf(file);
  if (depth === undefined) return [`${file}: its folder is not one of the layers`];
  return importedModules(file, source)
    .filter(
      (name) =>
        name === 'lanewise' || (name.startsWith('.') && (depthOf(join(dirname(file), name)) ?? -2) < depth),
    )
    .map((name) => `${file}: the import of ${name} does not run downwards`);
}
