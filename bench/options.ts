import { parseArgs } from 'node:util';
import { availableBackends, backend } from 'lanewise';
import { GROUPS } from './groups/index.ts';
import { SURVEYS } from './surveys/index.ts';

const GROUP_NAMES = [...GROUPS, ...SURVEYS].map(({ name }) => name);

/** The text of `--help`. */
export const USAGE: string = `Usage: npm run bench -- [GROUP...] [options]

Groups: ${GROUP_NAMES.join(', ')} (default: all)

  --only TEXT      only the rows whose name has these whole words; may be repeated
  --backend NAME   the back end to time (default: the best here); may be repeated
  --seconds N      the time for each side of a row (default: 0.15), or four times that in some groups;
                   0 only checks the values
  --write          put the tables and the chart in docs/`;

/** What the command line asks for. */
export interface Options {
  readonly help: boolean;
  readonly groups: readonly string[];
  readonly backends: readonly string[];
  readonly seconds: number;
  readonly write: boolean;
  /** A slow row is wanted where the values alone are checked only if `--only` names it. */
  selects(rowName: string, isSlow?: boolean): boolean;
}

function requireAmong(kind: string, names: readonly string[], known: readonly string[]): void {
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new Error(`There is no ${kind} "${unknown}" here. Choose from ${known.join(', ')}.`);
}

function words(text: string): string {
  return ` ${text.toLowerCase().replaceAll(',', '')} `;
}

/** Reads and checks the command line. */
export function parseOptions(args: string[]): Options {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      help: { type: 'boolean', short: 'h', default: false },
      only: { type: 'string', multiple: true },
      backend: { type: 'string', multiple: true },
      seconds: { type: 'string', default: '0.15' },
      write: { type: 'boolean', default: false },
    },
  });
  const { help, only, write } = values;
  const backends = values.backend ?? [backend().name];
  const seconds = Number(values.seconds);
  requireAmong('group', positionals, GROUP_NAMES);
  requireAmong('back end', backends, availableBackends());
  if (!(Number.isFinite(seconds) && seconds >= 0)) {
    throw new Error(`--seconds takes a number from 0 up, but got "${values.seconds}".`);
  }
  if (write && (only || values.backend || seconds === 0)) {
    throw new Error(
      '--write takes whole timed groups on the default back end: drop --only, --backend or --seconds 0.',
    );
  }
  return {
    help,
    groups: positionals.length > 0 ? positionals : GROUP_NAMES,
    backends,
    seconds,
    write,
    selects: (rowName, isSlow) =>
      only?.some((text) => words(rowName).includes(words(text))) ?? !(isSlow && seconds === 0),
  };
}
