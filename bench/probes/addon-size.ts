// Prints the megabytes of the addon that loads here.
import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('.', import.meta.resolve('lanewise/package.json')));
const addon: string = createRequire(import.meta.url)('node-gyp-build').path(root);
console.log(statSync(addon).size / 1e6);
