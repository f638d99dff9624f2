// `npm run bench`: docs/benchmarks.md describes the method.
import { cpus } from 'node:os';
import { backend } from 'lanewise';
import { GROUPS } from './groups/index.ts';
import { type Conditions, measureRow, type Timing } from './measure.ts';
import { type Options, parseOptions, USAGE } from './options.ts';
import { isInstalled, LIBRARIES } from './peers/libraries.ts';
import { startNumpyPeer, versionInPython } from './peers/peer.ts';
import { headingsFor, meanCells, Table, timingCells } from './report.ts';
import { RESOURCES, resourceCells } from './resources.ts';
import type { Group, Row, Side } from './workload.ts';

const PAGE = new URL('docs/benchmarks.md', import.meta.resolve('lanewise/package.json'));
const MEAN = 'Geometric mean';

function caption(backendName: string, numpy?: string): string {
  const peer = numpy ? `, NumPy ${numpy}` : '';
  return `${cpus()[0]?.model.trim()}, back end \`${backendName}\`, Node ${process.versions.node}${peer}.`;
}

function uses(rows: readonly Row[], wanted: Side['runner']): boolean {
  return rows.some(({ sides }) => sides.some(({ runner }) => runner === wanted));
}

async function timeGroup(
  group: Group,
  rows: readonly Row[],
  conditions: Conditions,
  numpy?: string,
): Promise<Table> {
  const labels = rows[0].sides
    .filter(({ runner }) => !conditions.absent.includes(runner))
    .map(({ label }) => label);
  const note = caption(conditions.backend, uses(rows, 'numpy') ? numpy : undefined);
  const table = new Table(group.title, note, headingsFor(labels), [MEAN, ...rows.map(({ name }) => name)]);
  const results: Timing[][] = [];
  for (const row of rows) {
    const timings = await measureRow(group, row, conditions);
    results.push(timings);
    table.add([row.name, ...timingCells(timings)]);
  }
  if (group.meanTargets && rows.length === group.rows.length) table.add([MEAN, ...meanCells(group, results)]);
  return table;
}

async function run(options: Options): Promise<void> {
  const selection = GROUPS.filter(({ name }) => options.groups.includes(name))
    .map((group) => ({ group, rows: group.rows.filter(({ name }) => options.selects(name)) }))
    .filter(({ rows }) => rows.length > 0);
  const resources = RESOURCES.filter(
    ({ name, needsAddon }) =>
      options.groups.includes('resources') && options.selects(name) && (!needsAddon || backend().native),
  );
  if (selection.length + resources.length === 0) throw new Error('No row matches --only.');

  const finish = (table: Table, name: string): void => {
    console.log();
    if (options.write) table.writeInto(PAGE, name);
  };

  const allRows = selection.flatMap(({ rows }) => rows);
  const wantsNumpy = uses(allRows, 'numpy');
  const version = wantsNumpy ? versionInPython('numpy') : undefined;
  if (wantsNumpy && !version) {
    if (options.write) throw new Error('--write needs a python3 that has NumPy.');
    console.log('No python3 with NumPy was found, so its columns are skipped.\n');
  }
  const missing = LIBRARIES.filter((name) => uses(allRows, name) && !isInstalled(name));
  for (const name of missing) {
    if (options.write) throw new Error(`--write needs ${name}: run \`npm ci --prefix bench\`.`);
    console.log(`${name} is not installed, so its columns are skipped. Run \`npm ci --prefix bench\`.\n`);
  }
  const absent: Side['runner'][] = version ? missing : [...missing, 'numpy'];
  const numpy = version ? startNumpyPeer() : undefined;
  try {
    for (const { group, rows } of selection) {
      const scipy = version && group.usesScipy ? versionInPython('scipy') : undefined;
      const lacksScipy = version !== undefined && group.usesScipy && !scipy;
      if (lacksScipy && options.write) throw new Error('--write needs a python3 that has SciPy.');
      if (lacksScipy) console.log('No python3 with SciPy was found, so its columns are skipped.\n');
      const conditions = {
        numpy,
        absent: lacksScipy ? [...absent, 'numpy' as const] : absent,
        seconds: options.seconds,
      };
      const versions = scipy ? `${version}, SciPy ${scipy}` : version;
      for (const name of group.backend ? [group.backend] : options.backends) {
        finish(await timeGroup(group, rows, { ...conditions, backend: name }, versions), group.name);
      }
    }
  } finally {
    numpy?.close();
  }

  for (const name of resources.length > 0 ? options.backends : []) {
    const rowNames = resources.map((resource) => resource.name);
    const table = new Table('Memory and start-up', caption(name), ['Figure', 'Measured', 'Limit'], rowNames);
    for (const resource of resources) table.add([resource.name, ...resourceCells(resource, name)]);
    finish(table, 'resources');
  }
}

try {
  const options = parseOptions(process.argv.slice(2));
  if (options.help) console.log(USAGE);
  else await run(options);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
