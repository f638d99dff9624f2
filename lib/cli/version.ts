import { packageFile, requireFromHere } from '../core/package-files.ts';

/** The version of the installed package. */
export function version(): string {
  return requireFromHere()(packageFile('package.json')).version;
}
