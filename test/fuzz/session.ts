// Runs one group of fuzzers for main.ts. Time is CPU time, which a busy machine does not stretch.
import { openSync, writeSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import fc from 'fast-check';
import { GROUPS } from './groups.ts';

/** Every input is small, so one that takes this long is taken for a hang. */
const HANG_SECONDS = 10;

/** It needs a thread of its own, since a hang holds this one. Work that waits for ever ends the process by itself. */
const WATCHDOG = `
  const { workerData: progress } = require('node:worker_threads');
  let [seen, since] = [-1, undefined];
  setInterval(() => {
    if (Atomics.load(progress, 0) !== seen) [seen, since] = [Atomics.load(progress, 0), process.cpuUsage()];
    const { user, system } = process.cpuUsage(since);
    if (user + system < ${HANG_SECONDS}e6) return;
    require('node:fs').writeSync(2, 'One input has taken ${HANG_SECONDS} s.\\n');
    process.kill(process.pid, 'SIGKILL');
  }, 500);`;

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

const [group, seconds, firstSeed, journalPath] = process.argv.slice(2);
const journal = openSync(journalPath, 'w');
const progress = new Int32Array(new SharedArrayBuffer(4));
new Worker(WATCHDOG, { eval: true, workerData: progress, execArgv: [] }).unref();

const tallies = (await GROUPS[group]()).map((fuzzer) => ({
  fuzzer,
  seed: Number(firstSeed),
  inputs: 0,
  spent: 0,
}));
try {
  // The fuzzers get equal shares of the time. Each counts its own seeds, so a run's inputs do not depend on its speed.
  for (const end = cpuSeconds() + Number(seconds); cpuSeconds() < end; ) {
    const tally = tallies.reduce((least, next) => (next.spent < least.spent ? next : least));
    const { fuzzer } = tally;
    const property = fc.asyncProperty(fuzzer.inputs, async (input) => {
      writeSync(journal, `${fc.stringify(input)}\0`, 0);
      Atomics.add(progress, 0, 1);
      await fuzzer.check(input);
    });
    const start = cpuSeconds();
    await fc.assert(property, { seed: tally.seed++, numRuns: fuzzer.runs });
    tally.inputs += fuzzer.runs;
    tally.spent += cpuSeconds() - start;
  }
  for (const { fuzzer, inputs, spent } of tallies)
    console.log(`  ${inputs} inputs in ${spent.toFixed(0)} s: ${fuzzer.claim}`);
} catch (error) {
  console.error(error);
  process.exitCode = 1;
}
writeSync(journal, '\0', 0);
