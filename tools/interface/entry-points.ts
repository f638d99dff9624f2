import { readFileSync } from 'node:fs';
import { join } from 'node:path';

interface Manifest {
  readonly name: string;
  readonly exports: Readonly<Record<string, string | { readonly types: string }>>;
}

/** For each name by which the package in `root` can be imported, the built file of its declarations. */
export function entryPoints(root: string): Map<string, string> {
  const { name, exports }: Manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  return new Map(
    Object.entries(exports).flatMap(([subpath, files]) =>
      typeof files === 'string' ? [] : [[name + subpath.slice(1), join(root, files.types)]],
    ),
  );
}
