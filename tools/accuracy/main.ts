// Measures the worst error of each maths function on each back end, writes the tables of docs/accuracy.md, and
// fails if a back end other than js breaks a bound.
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { availableBackends } from '../../lib/index.ts';
import { COMPLEX_FUNCTIONS } from './complex-functions.ts';
import { FORMATS, type Format } from './formats.ts';
import { measure } from './measure.ts';
import type { MeasuredFunction } from './measured-function.ts';
import { REAL_FUNCTIONS } from './real-functions.ts';

const USAGE = 'Usage: npm run accuracy -- [--samples N] [--seed N] [function ...]';
const PAGE = new URL('../../docs/accuracy.md', import.meta.url);
const FUNCTIONS = [...REAL_FUNCTIONS, ...COMPLEX_FUNCTIONS];

interface Options {
  readonly samples: number;
  readonly seed: number;
  readonly functions: readonly MeasuredFunction[];
}

function positiveInteger(name: string, text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`--${name} needs a positive integer, but got "${text}".`);
  return Number(text);
}

function functionNamed(name: string): MeasuredFunction {
  const fn = FUNCTIONS.find((candidate) => candidate.name === name);
  if (!fn) throw new Error(`"${name}" is not one of ${FUNCTIONS.map((known) => known.name).join(', ')}.`);
  return fn;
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
      functions: positionals.length > 0 ? positionals.map(functionNamed) : FUNCTIONS,
    };
  } catch (error) {
    console.error(`${error instanceof Error ? error.message : error}\n${USAGE}`);
    process.exit(2);
  }
}

const roundedUp = (error: number): string => (Math.ceil(error * 100) / 100).toFixed(2);
const row = (cells: readonly (string | number)[]): string => `| ${cells.join(' | ')} |`;

/** Measures one function, reports it, and returns its row of the table. */
function measureRow(fn: MeasuredFunction, format: Format, { samples, seed }: Options): string {
  const cells = measure(fn, format, samples, seed).map(({ backend, error, call }) => {
    const broken = backend !== 'js' && error >= fn.bound;
    if (broken) process.exitCode = 1;
    const where = `${fn.name} ${format.name} ${backend}`.padEnd(28);
    console.log(
      `${where} ${roundedUp(error)} ULP at ${call.join(', ')}${broken ? `  BREAKS THE BOUND OF ${fn.bound}` : ''}`,
    );
    return error >= fn.bound ? `**${roundedUp(error)}**` : roundedUp(error);
  });
  return row([fn.name, fn.bound, ...cells]);
}

function measureTable(format: Format, options: Options): string {
  const head = ['Function', 'Bound', ...availableBackends()];
  const rows = options.functions.map((fn) => measureRow(fn, format, options));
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

// A run over some functions, or without the addon or the module, would drop rows or columns from the page.
if (
  options.functions === FUNCTIONS &&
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
