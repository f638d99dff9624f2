// Every TypeScript sample is checked as a user's program would be, against dist/, and then run.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { root } from '../../tools/build/paths.ts';
import { BLOCKS, textOf } from './pages.ts';
import { commentSamples, pageSamples, type Sample } from './samples.ts';
import { withChecks } from './stated-results.ts';

const OPTIONS = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.NodeNext,
  lib: ['lib.es2023.d.ts'],
  types: ['node'],
};

function typeFaults(samples: readonly Sample[], folder: string): string[][] {
  const files = samples.map(({ code }, index) => {
    const file = join(folder, `${index}.ts`);
    writeFileSync(file, code);
    return file;
  });
  const program = ts.createProgram(files, OPTIONS);
  return files.map((name, index) => {
    const file = program.getSourceFile(name) as ts.SourceFile;
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
      ({ start = 0, messageText }) => {
        const line = samples[index].line + file.getLineAndCharacterOfPosition(start).line;
        return `line ${line}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
      },
    );
  });
}

/** Runs them all in one process, with `folder` for the files that they write. */
async function runFaults(samples: readonly Sample[], folder: string): Promise<string[][]> {
  const programs = samples.map(({ code, line }) => withChecks(code, line));
  const files = programs.map(({ code }, index) => {
    const file = join(folder, `${index}.js`);
    writeFileSync(file, ts.transpile(code, { target: OPTIONS.target, module: ts.ModuleKind.ESNext }));
    return file;
  });
  const child = fork(new URL('run-samples.mjs', import.meta.url), files, { cwd: folder, execArgv: [] });
  let outcomes = [];
  child.on('message', (message: []) => {
    outcomes = message;
  });
  expect(await once(child, 'close')).toEqual([0, null]);
  return outcomes.map(({ checked, printed, faults }, index) => {
    const { output } = samples[index];
    const text = printed.join('\n');
    const missed = programs[index].lines.filter((line) => !checked.includes(line));
    if (faults.length === 0 && missed.length > 0) return [`line ${missed[0]}: never reached`];
    return output === undefined || output === text ? faults : [...faults, `it printed: ${text}`];
  });
}

const wrong = (statements: string, fault: RegExp, output?: string) => ({
  path: statements,
  line: 1,
  code: `import { Vector } from 'lanewise'; const x = Vector.of(1, 2); ${statements}`,
  output,
  fault,
});

const WRONG_SAMPLES = [
  wrong('const total: string = x.sum();', /not assignable/),
  wrong('x.get(2);', /LanewiseError/),
  wrong('x.sum(); // 4', /3 !== 4/),
  wrong('const y = x.neg(); // [1, 2]: words', /deep-equal/),
  wrong('x.sqrt(); // about [1, 1.4143]', /1\.41421/),
  wrong('x.sqrt(); // about [1]', /1\.41421/),
  wrong('x.get(1); // throws BOUNDS', /Missing expected rejection/),
  wrong('x.get(2); // throws SHAPE', /BOUNDS/),
  wrong('if (x.length > 2) x.sum(); // 3', /never reached/),
  wrong('console.log(x.sum());', /printed: 3/, '4'),
];

describe('the samples', () => {
  const [inPages, inComments] = [pageSamples(), commentSamples()];
  const all: Sample[] = [...inPages, ...inComments, ...WRONG_SAMPLES];
  const faults = new Map<Sample, string[]>();
  let folder: string;

  beforeAll(async () => {
    // Within the package, 'lanewise' resolves through package.json as it does for a user.
    folder = mkdtempSync(join(root, 'build/samples-'));
    const [ofTypes, ofRuns] = [typeFaults(all, folder), await runFaults(all, folder)];
    for (const [index, sample] of all.entries()) faults.set(sample, [...ofTypes[index], ...ofRuns[index]]);
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  it('are found in the pages and in the comments', () => {
    expect(inPages.map(({ path }) => path)).toContain('README.md');
    expect(inComments.map(({ code }) => code).join()).toContain('compile(');
  });

  it.for([...inPages, ...inComments].map((sample) => [`${sample.path}:${sample.line}`, sample] as const))(
    '%s compiles, runs and gives what it states',
    ([, sample]) => expect(faults.get(sample), sample.code).toEqual([]),
  );

  it.for(WRONG_SAMPLES)('$path would be found out', (sample) => {
    expect(faults.get(sample)).toEqual([expect.stringMatching(sample.fault)]);
  });
});

it('every block of code is in a language that a test of this folder checks', () => {
  const isOutput = (index: number) =>
    BLOCKS[index].language === 'text' &&
    BLOCKS[index - 1].language === 'ts' &&
    BLOCKS[index - 1].path === BLOCKS[index].path;
  const unchecked = BLOCKS.filter(
    ({ language, source }, index) =>
      !source && !['ts', 'sh', 'cpp', 'yaml'].includes(language) && !isOutput(index),
  );
  expect(unchecked).toEqual([]);
});

it.for(BLOCKS.filter(({ source }) => source))('$path has a true excerpt of $source', ({ code, source }) => {
  const unindented = (text: string) => text.replace(/^ +/gm, '');
  expect(unindented(textOf(source))).toContain(unindented(code));
});
