// Prints the megabytes by which a formula over long operands raises the peak of resident memory.

import { formulas, Mi } from '#harness';

// A short run first brings in the code, which is no cost of the length.
const short = formulas.wave(16);
short.lanewise(short.operands())();

const long = formulas.wave(16 * Mi);
const operands = long.operands();
// The target's pages are not resident until they are written.
new Uint8Array(operands.out.buffer).fill(1);
const before = process.resourceUsage().maxRSS;
long.lanewise(operands)();
console.log(((process.resourceUsage().maxRSS - before) * 1024) / 1e6);
