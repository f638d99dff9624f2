import { loadAddon } from '../../lib/backend/native/addon.ts';
import { packageFile, requireFromPackage } from '../../lib/core/package-files.ts';

/** A second instance of the addon, whose program cache a test can fill without displacing the library's programs. */
export function privateAddon() {
  if (loadAddon().addon === undefined) return undefined;
  const module = { exports: {} };
  process.dlopen(module, requireFromPackage('node-gyp-build').path(packageFile()));
  return module.exports;
}
