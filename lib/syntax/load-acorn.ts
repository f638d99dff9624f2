import type * as Acorn from 'acorn';
import { requireFromHere } from '../core/package-files.ts';

let acorn: typeof Acorn | undefined;

/** The parser. It is loaded at its first use, so that importing the package does not wait for it. */
export function loadAcorn(): typeof Acorn {
  acorn ??= requireAcorn();
  return acorn;
}

function requireAcorn(): typeof Acorn {
  try {
    // A bundler follows this call, and keeps it lazy. Unbundled, an ES module has no `require`.
    return require('acorn');
  } catch {
    return requireFromHere()('acorn');
  }
}
