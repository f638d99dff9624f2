// `npm run interface`: rewrites the snapshot of the public interface, for review in a diff.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../build/paths.ts';
import { publicInterface, SNAPSHOT } from './listing.ts';

writeFileSync(join(root, SNAPSHOT), publicInterface(root));
console.log(`Wrote ${SNAPSHOT}`);
