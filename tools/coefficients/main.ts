// Writes the tables that tables.sollya derives into the headers of src/math, and those that the js back end
// shares into its module. With --check it changes nothing and fails if a file differs.
// Needs sollya and clang-format.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative } from 'node:path';
import { parseArgs } from 'node:util';
import { scale } from '../../lib/graph/scalar/scaling.ts';

const here = import.meta.dirname;
const mathDirectory = join(here, '../../src/math');
const sharedModule = join(here, '../../lib/graph/scalar/coefficients.ts');

function literal(type: string, value: string): string {
  if (type === 'uint32_t') return `0x${Number(value).toString(16).padStart(8, '0')}`;
  return type === 'float' && value !== '0' ? `${value}f` : value;
}

/** Runs Sollya and returns each table's name with its rows of C++ literals: floats, then doubles. */
function deriveTables(): Map<string, string[][]> {
  const tables = new Map<string, string[][]>();
  const output = execFileSync('sollya', [join(here, 'tables.sollya')], { encoding: 'utf8' });
  for (const line of output.trim().split('\n')) {
    const [name, type, fitError, ...values] = line.split(' ');
    if (values.length === 0) throw new Error(`Sollya printed "${line}" in place of a table`);
    if (fitError !== '-') console.log(`${name} (${type}): error of the fit below 2^${fitError}`);
    tables.set(name, [...(tables.get(name) ?? []), values.map((value) => literal(type, value))]);
  }
  return tables;
}

function definition(name: string, rows: string[][]): string {
  if (rows.length === 1) return `constexpr uint32_t ${name}[] = {${rows[0].join(', ')}};`;
  const sizes = rows.map((row) => row.length).join(', ');
  return `constexpr Table<${sizes}> ${name} = {${rows.map((row) => `{${row.join(', ')}}`).join(', ')}};`;
}

/** The value of a double as Sollya prints it, such as `-0x1.8p-3`. */
function parseHexFloat(text: string): number {
  const [, sign, whole, fraction = '', exponent = '0'] =
    /^(-?)(?:0x)?(\w+?)(?:\.(\w+?))?(?:p(.+))?$/.exec(text) ?? [];
  return scale(Number(sign + BigInt(`0x${whole}${fraction}`)), Number(exponent) - 4 * fraction.length);
}

const { check } = parseArgs({ options: { check: { type: 'boolean' } } }).values;
const tables = deriveTables();
const unplaced = new Set(tables.keys());

function update(path: string, text: string): void {
  if (text === readFileSync(path, 'utf8')) return;
  console.log(`${relative('.', path)} ${check ? 'is out of date' : 'is updated'}`);
  if (check) process.exitCode = 1;
  else writeFileSync(path, text);
}

for (const file of readdirSync(mathDirectory, { recursive: true, encoding: 'utf8' })) {
  if (!file.endsWith('.h')) continue;
  const path = join(mathDirectory, file);
  const before = readFileSync(path, 'utf8');
  const filled = before.replace(
    /^constexpr (?:Table<.*?>|uint32_t) (k\w+)(?:\[\])? =[^;]*;/gm,
    (_: string, name: string): string => {
      const rows = tables.get(name);
      if (!rows) throw new Error(`${file} defines ${name}, which tables.sollya does not derive`);
      unplaced.delete(name);
      return definition(name, rows);
    },
  );
  if (filled === before) continue;
  update(
    path,
    execFileSync('clang-format', [`--assume-filename=${path}`], { input: filled, encoding: 'utf8' }),
  );
}
if (unplaced.size > 0) throw new Error(`No header defines ${[...unplaced].join(', ')}`);

// LN2_STEPS takes the doubles of kLn2Steps, and so on.
const shared = readFileSync(sharedModule, 'utf8').replace(
  /^(export const (\w+): readonly number\[\] =)[^;]*;/gm,
  (_: string, declaration: string, name: string): string => {
    const table = `k_${name}`
      .toLowerCase()
      .replace(/_(.)/g, (_match: string, c: string): string => c.toUpperCase());
    const rows = tables.get(table);
    if (!rows) throw new Error(`coefficients.ts defines ${name}, but tables.sollya does not derive ${table}`);
    return `${declaration} [${rows[1].map(parseHexFloat).join(', ')}];`;
  },
);
const biome = createRequire(import.meta.url).resolve('@biomejs/biome/bin/biome');
update(
  sharedModule,
  execFileSync(process.execPath, [biome, 'format', `--stdin-file-path=${sharedModule}`], {
    input: shared,
    encoding: 'utf8',
  }),
);
