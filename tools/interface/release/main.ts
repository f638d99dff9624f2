// `npm run check:releases [-- PATTERN]`: fails if the build breaks the interface of any release.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../build/paths.ts';
import { breaksOf } from './check.ts';

/** One removed class can break thousands of uses. */
const MAX_SHOWN = 40;

const folder = join(root, 'test', 'release');
const only = new RegExp(process.argv[2] ?? '.');
for (const version of readdirSync(folder).filter((name) => /^\d/.test(name))) {
  const breaks = breaksOf(root, join(folder, version), only);
  for (const { code, fault } of breaks.slice(0, MAX_SHOWN)) console.error(`${code}\n    ${fault}`);
  console.log(`${version}: ${breaks.length} uses are broken`);
  if (breaks.length > 0) process.exitCode = 1;
}
