// `npm run test:libfuzzer -- [programs|routines] [--seconds N | --runs N] [--seed N]`. See docs/building.md.
import { createHash } from 'node:crypto';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { BuildError } from '../build/command.ts';
import { cmakeFolder } from '../build/paths.ts';
import { buildInstrumented, instrumentedBackends } from './build.ts';
import { runCommand, runInstrumented } from './run.ts';

const FUZZERS = ['programs', 'routines'];
const INPUT_BYTES = 600;
const FIRST_INPUTS = 2000;

/** Every byte string decodes to a call, so the seed corpus is random bytes, enough for every choice. */
function writeSeedCorpus(corpus: string, seed: string): void {
  mkdirSync(corpus, { recursive: true });
  for (let i = 0; i < FIRST_INPUTS; i++) {
    const bytes = createHash('shake128', { outputLength: INPUT_BYTES }).update(`${seed} ${i}`).digest();
    writeFileSync(join(corpus, `seed-${i}`), bytes);
  }
}

await runCommand(async (): Promise<void> => {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      backends: { type: 'string' },
      seconds: { type: 'string' },
      runs: { type: 'string', default: '20000' },
      seed: { type: 'string', default: '1' },
    },
  });
  const unknown = positionals.find((name): boolean => !FUZZERS.includes(name));
  if (unknown !== undefined)
    throw new BuildError(`There is no fuzzer ${unknown}. Choose from ${FUZZERS.join(', ')}.`);
  const names = positionals.length > 0 ? positionals : FUZZERS;
  const targets = names.map((name): string => `fuzz_${name}`);
  await buildInstrumented('address', instrumentedBackends('address', values.backends), targets);

  for (const target of targets) {
    const kept = join('build', 'address', target);
    // A run with --runs starts from a new corpus, so that it is reproducible. A timed one keeps the last corpus.
    const corpus = join(kept, values.seconds ? 'corpus' : 'counted');
    if (!values.seconds) rmSync(corpus, { recursive: true, force: true });
    writeSeedCorpus(corpus, values.seed);
    const args = [
      values.seconds ? `-max_total_time=${values.seconds}` : `-runs=${values.runs}`,
      ...[`-seed=${values.seed}`, `-artifact_prefix=${kept}/`, `-max_len=${INPUT_BYTES}`, '-reload=0'],
      ...['-timeout=120', '-verbosity=0', '-print_funcs=0', '-print_final_stats=1', corpus],
    ];
    await runInstrumented(join(cmakeFolder('address'), target), args, target);
  }
});
