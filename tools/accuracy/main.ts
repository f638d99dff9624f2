// Measures the worst error of each maths function on each back end, writes the tables of docs/accuracy.md, and
// fails if a back end other than js breaks a bound.
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { availableBackends } from '../../lib/index.ts';
import { COMPLEX_FUNCTIONS } from './complex-functions.ts';
import { FORMATS, type Format } from './formats.ts';
import { measure } from './measure.ts';
import { REAL_FUNCTIONS } from './real-functions.ts';
import type { Subject } from './subject.ts';

const USAGE = 'Usage: npm run accuracy -- [--samples N] [--seed N] [function ...]';
const PAGE = new URL('../../docs/accuracy.md', import.meta.url);
const SUBJECTS = [...REAL_FUNCTIONS, ...COMPLEX_FUNCTIONS];

interface Options {
  readonly samples: number;
  readonly seed: number;
  readonly subjects: readonly Subject[];
}

function positiveInteger(name: string, text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`--${name} needs a positive integer, but got "${text}".`);
  return Number(text);
}

function subjectNamed(name: string): Subject {
  const subject = SUBJECTS.find((candidate) => candidate.name === name);
  if (!subject) throw new Error(`"${name}" is not one of ${SUBJECTS.map((known) => known.name).join(', ')}.`);
  return subject;
}

function readOptions(): Options {
  try {
    const { values, positionals } = parseArgs({
      allowPositionals: true,
      options: { samples: { type: 'string', default: '50000' }, seed: { type: 'string', default: '1' } },
    });
    return {
      samples: positiveInteger('samples', values.samples),
      seed: positiveInteger('seed', values.seed),
      subjects: positionals.length > 0 ? positionals.map(subjectNamed) : SUBJECTS,
    };
  } catch (error) {
    console.error(`${error instanceof Error ? error.message : error}\n${USAGE}`);
    process.exit(2);
  }
}

const roundedUp = (error: number): string => (Math.ceil(error * 100) / 100).toFixed(2);
const row = (cells: readonly (string | number)[]): string => `| ${cells.join(' | ')} |`;

/** Measures one function, reports it, and returns its row of the table. */
function measureRow(subject: Subject, format: Format, { samples, seed }: Options): string {
  const cells = measure(subject, format, samples, seed).map(({ backend, error, call }) => {
    const broken = backend !== 'js' && error >= subject.bound;
    if (broken) process.exitCode = 1;
    const where = `${subject.name} ${format.name} ${backend}`.padEnd(28);
    console.log(
      `${where} ${roundedUp(error)} ULP at ${call.join(', ')}${broken ? `  BREAKS THE BOUND OF ${subject.bound}` : ''}`,
    );
    return error >= subject.bound ? `**${roundedUp(error)}**` : roundedUp(error);
  });
  return row([subject.name, subject.bound, ...cells]);
}

function measureTable(format: Format, options: Options): string {
  const head = ['Function', 'Bound', ...availableBackends()];
  const rows = options.subjects.map((subject) => measureRow(subject, format, options));
  return [
    `### ${format.name} and ${format.complexName}`,
    '',
    row(head),
    row(head.map(() => '---')),
    ...rows,
  ].join('\n');
}

const options = readOptions();
const tables = FORMATS.map((format) => measureTable(format, options));

// A run over some functions, or without the addon or the module, would leave the page with less than it has.
if (
  options.subjects === SUBJECTS &&
  availableBackends().includes('scalar') &&
  availableBackends().includes('wasm')
) {
  const method = `${options.samples} samples a cell with seed ${options.seed}, on ${cpus()[0].model.trim()} with Node ${process.versions.node}.`;
  const page = readFileSync(PAGE, 'utf8');
  const measured = ['<!-- measured -->', method, ...tables, '<!-- /measured -->'].join('\n\n');
  writeFileSync(
    PAGE,
    page.replace(/<!-- measured -->.*<!-- \/measured -->/s, () => measured),
  );
  console.log('Wrote docs/accuracy.md.');
}
