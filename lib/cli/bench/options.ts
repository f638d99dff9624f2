import { closeSync, existsSync, openSync, realpathSync, unlinkSync } from 'node:fs';
import type { BackendName } from '../../backend/common/backend.ts';
import { MAX_THREADS } from '../../backend/common/threads.ts';
import { availableBackends, backendStates, withBackend } from '../../backend/registry.ts';
import { messageOf } from '../../core/builtins.ts';
import { readFlags, UsageError } from '../flags.ts';
import { Ki, lengthName, Mi } from '../harness/operands.ts';
import { expressionWorkload } from './expression.ts';
import { DTYPES, type TimedDType, WORKLOADS, type Workload } from './workloads.ts';

const DEFAULT_TIME_LIMIT = 50;
const LARGEST_SIZE = 256 * Mi;

/** The text of `lanewise bench --help`. */
export const USAGE: string = `Usage: lanewise bench [options]

Times each back end and a plain JavaScript loop on this machine, and checks
their results against each other.

  --workload LIST       default: all, or none if there is an --expr
  --expr FORMULA        your own formula in x, y and z; may be repeated
  --backend LIST        default: all that run here; see \`lanewise info\`
  --dtype LIST          float64, float32; default: float64, and both for gemm
  --size LIST           elements, as in 1000, 32Ki or 4Mi; a matrix or a grid is
                        the nearest square; default: 16 to beyond the cache
  --threads LIST        for the native back ends; default: 1
  --time-limit SECONDS  calls too slow to fit in it are left out; default: ${DEFAULT_TIME_LIMIT}
  --json                print JSON in place of the tables
  --html FILE           also write a report with charts, which works offline
  -h, --help            print this text

A LIST has commas between its items, or repeats its flag.

Workloads:
${WORKLOADS.map(({ name, formula }) => `  ${name.padEnd(10)}${formula}`).join('\n')}

Examples:
  lanewise bench --html report.html
  lanewise bench --workload gemm,solve --size 1Mi --threads 1,4
  lanewise bench --expr "exp(-x*x) * y" --dtype float32

The exit status is 1 if results disagree or the run fails, and 2 for bad usage.`;

/** What the command line asks for. Where a list is absent, each workload has its own. */
export interface Options {
  readonly workloads: readonly Workload[];
  readonly backends: readonly BackendName[];
  readonly dtypes: readonly TimedDType[] | undefined;
  readonly sizes: readonly number[] | undefined;
  readonly threads: readonly number[];
  readonly timeLimit: number;
  readonly json: boolean;
  readonly html: string | undefined;
}

function listOf<T>(values: readonly string[] | undefined, read: (item: string) => T): T[] | undefined {
  return values && [...new Set(values.flatMap((value) => value.split(',')).map((item) => read(item.trim())))];
}

function oneOf<T>(
  kind: string,
  name: string,
  choices: readonly T[],
  nameOf: (choice: T) => string = String,
): T {
  const found = choices.find((choice) => nameOf(choice) === name);
  if (found !== undefined) return found;
  throw new UsageError(`There is no ${kind} "${name}". Choose from ${choices.map(nameOf).join(', ')}.`);
}

function readBackend(name: string): BackendName {
  const state = backendStates().find((each) => each.name === name);
  if (state?.available === false)
    throw new UsageError(`The back end ${name} cannot run here. ${state.reason} ${state.cure}`);
  return oneOf('back end', name, availableBackends());
}

function readSize(text: string): number {
  const [, digits, suffix] = /^(\d+)(Ki|Mi)?$/.exec(text) ?? [];
  const size = Number(digits) * (suffix === 'Mi' ? Mi : suffix === 'Ki' ? Ki : 1);
  if (size >= 1 && size <= LARGEST_SIZE) return size;
  throw new UsageError(
    `--size takes whole numbers from 1 to ${lengthName(LARGEST_SIZE)}, such as 1000, 32Ki or 4Mi, but got "${text}".`,
  );
}

function readThreads(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MAX_THREADS) return Number(text);
  throw new UsageError(`--threads takes whole numbers from 1 to ${MAX_THREADS}, but got "${text}".`);
}

function readTimeLimit(text: string): number {
  const seconds = Number(text);
  if (Number.isFinite(seconds) && seconds > 0) return seconds;
  throw new UsageError(`--time-limit takes a number of seconds above 0, but got "${text}".`);
}

/** Runs the formula once, on a few elements. */
function readFormula(text: string, dtypes: readonly TimedDType[] | undefined): Workload {
  const workload = expressionWorkload(text);
  try {
    for (const dtype of dtypes ?? workload.defaultDTypes) {
      const task = workload.task(16, dtype);
      withBackend('js', () => task.lanewise(task.operands())());
    }
  } catch (error) {
    throw new UsageError(`--expr: ${messageOf(error).replace(/^expr: /, '')}`);
  }
  return workload;
}

/** Opens the file and leaves it as it was, so that a run that is stopped does not destroy an earlier report. */
function requireWritable(path: string): void {
  try {
    const isNew = !existsSync(path);
    closeSync(openSync(path, 'a'));
    if (isNew) unlinkSync(realpathSync(path));
  } catch (error) {
    throw new UsageError(`--html cannot write "${path}": ${messageOf(error)}`);
  }
}

/** Reads and checks the command line. It gives nothing if that asks for help. */
export function parseOptions(args: readonly string[]): Options | undefined {
  const list = { type: 'string', multiple: true } as const;
  const flags = readFlags(args, {
    workload: list,
    expr: list,
    backend: list,
    dtype: list,
    size: list,
    threads: list,
    'time-limit': { type: 'string' },
    json: { type: 'boolean' },
    html: { type: 'string' },
    help: { type: 'boolean', short: 'h' },
  });
  if (flags.help) return undefined;
  const dtypes = listOf(flags.dtype, (name) => oneOf('dtype', name, DTYPES));
  const named = listOf(flags.workload, (name) => oneOf('workload', name, WORKLOADS, (each) => each.name));
  const formulas = [...new Set(flags.expr)].map((text) => readFormula(text, dtypes));
  const options: Options = {
    workloads: [...formulas, ...(named ?? (flags.expr ? [] : WORKLOADS))],
    backends: listOf(flags.backend, readBackend) ?? availableBackends(),
    dtypes,
    sizes: listOf(flags.size, readSize)?.sort((a, b) => a - b),
    threads: listOf(flags.threads, readThreads) ?? [1],
    timeLimit: readTimeLimit(flags['time-limit'] ?? String(DEFAULT_TIME_LIMIT)),
    json: flags.json ?? false,
    html: flags.html,
  };
  if (options.html !== undefined) requireWritable(options.html);
  return options;
}
