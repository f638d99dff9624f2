// Where the package's own files are: the addon, the WebAssembly module and the workers' script. This code may run
// from lib/, from dist/ or from a user's bundle, so it asks Node's resolver for the package by name.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** The build writes the package's version in place of this name. The sources run without it. */
declare const LANEWISE_VERSION: string | undefined;

let root: string | undefined;

/** A `require` that starts from the file that holds this code. A CommonJS bundle has an empty `import.meta`. */
export function requireFromHere(): NodeJS.Require {
  return createRequire(import.meta.url ?? __filename);
}

/**
 * The path of a file of the installed package, which may not exist. It throws, with the cure, if this code is in a
 * bundle that has no resolvable copy of the same version.
 */
export function packageFile(...segments: string[]): string {
  root ??= findRoot();
  return join(root, ...segments);
}

/** Loads a dependency as the installed package does. A user's bundle may be unable to resolve it. */
export function requireFromPackage<Exports>(name: string): Exports {
  return createRequire(packageFile('package.json'))(name);
}

/** The files of the package cannot be found. The message ends with the cure. */
export class MissingPackageError extends Error {
  static readonly cure = 'Leave lanewise out of the bundle, or install the same version beside it.';
  readonly problem: string;

  constructor(problem: string, options?: ErrorOptions) {
    super(`${problem}. ${MissingPackageError.cure}`, options);
    this.problem = problem;
  }
}

function findRoot(): string {
  let manifest: string;
  let installed: string;
  try {
    const require = requireFromHere();
    manifest = require.resolve('lanewise/package.json');
    installed = require(manifest).version;
  } catch (cause) {
    throw new MissingPackageError('The lanewise package cannot be resolved from this bundle', { cause });
  }
  // Another version's kernels may give other meanings to the same codes.
  if (typeof LANEWISE_VERSION === 'string' && installed !== LANEWISE_VERSION) {
    throw new MissingPackageError(
      `This bundle contains lanewise ${LANEWISE_VERSION}, but ${installed} is installed`,
    );
  }
  return dirname(manifest);
}
