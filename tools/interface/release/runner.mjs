// Runs in a client project. Evaluates the uses on standard input, and writes the fault of each, or null, to faults.json.
import { readFileSync, writeFileSync } from 'node:fs';

const { scopeFile, uses } = JSON.parse(readFileSync(0, 'utf8'));
Object.assign(globalThis, await import(scopeFile));

const faults = [];
for (const { requirement, code } of uses) {
  try {
    const value = await new Function(`return ${code}`)();
    faults.push(requirement === 'true' && value !== true ? 'it is not true' : null);
  } catch (error) {
    faults.push(String(error));
  }
}
writeFileSync('faults.json', JSON.stringify(faults));
