// Runs the samples that are its arguments, in turn, and sends its parent what became of each.
import { deepStrictEqual, ok, rejects } from 'node:assert';
import { pathToFileURL } from 'node:url';
import { format, inspect } from 'node:util';

/** Containers and TypedArrays as plain arrays, at any depth. */
function plain(value) {
  if (typeof value !== 'object' || value === null) return value;
  if ('toArray' in value) return value.toArray();
  if (Symbol.iterator in value) return Array.from(value, plain);
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, plain(part)]));
}

function isNear(actual, expected) {
  if (typeof expected === 'number') return Math.abs(actual - expected) <= 1e-6 * Math.abs(expected) + 1e-12;
  if (typeof expected !== 'object') return actual === expected;
  const keys = Object.keys(expected);
  return (
    keys.length === Object.keys(actual).length && keys.every((key) => isNear(actual[key], expected[key]))
  );
}

async function run(file) {
  const outcome = { checked: [], printed: [], faults: [] };
  const blame = (line) => (error) => outcome.faults.push(`line ${line}: ${error.message}`);
  const check = (line, assertion) => {
    outcome.checked.push(line);
    return (async () => assertion())().catch(blame(line));
  };
  globalThis.stated = {
    equals: (line, value, expected) => check(line, () => deepStrictEqual(plain(value), expected)),
    isNear: (line, value, expected) =>
      check(line, () => ok(isNear(plain(value), expected), inspect(plain(value)))),
    throws: (line, action, code) => check(line, () => rejects(action, { name: 'LanewiseError', code })),
  };
  console.log = (...values) => outcome.printed.push(format(...values));
  await import(pathToFileURL(file).href).catch((error) => outcome.faults.push(String(error)));
  return outcome;
}

const outcomes = [];
for (const file of process.argv.slice(2)) outcomes.push(await run(file));
process.send(outcomes, () => process.disconnect());
