// `npm run bench`: docs/benchmarks.md describes the method.
import { writeFileSync } from 'node:fs';
import { backend } from 'lanewise';
import { endQuietly, machine, print, showProgress, tableLines } from '#harness';
import { headlineChart } from './chart.ts';
import { GROUPS } from './groups/index.ts';
import { RowMeasurer } from './measure.ts';
import { type Options, parseOptions, USAGE } from './options.ts';
import { inDocs, readSection, writeSection } from './pages.ts';
import { hasCompiler } from './peers/compiled-loop.ts';
import { isInstalled, LIBRARIES } from './peers/libraries.ts';
import { versionInPython } from './peers/python.ts';
import { SURVEYS } from './surveys/index.ts';
import { headingsFor, meanCells, timingCells, withoutEmptyColumns } from './tables/cells.ts';
import type { Group, Row, Side, Timing } from './tables/workload.ts';

/** The rows that are wanted of a group. */
interface Selection {
  readonly group: Group;
  readonly rows: readonly Row[];
}

/** The outside peers: the runners that are not installed, and the versions that Python has. */
interface Peers {
  readonly absent: readonly Side['runner'][];
  readonly numpy: string | undefined;
  readonly scipy: string | undefined;
}

function uses({ rows }: Selection, wanted: Side['runner']): boolean {
  return rows.some(({ sides }) => sides.some(({ runner }) => runner === wanted));
}

function findPeers(selections: readonly Selection[], { write }: Options): Peers {
  const wantsNumpy = selections.some((selection) => uses(selection, 'numpy'));
  const numpy = wantsNumpy ? versionInPython('numpy') : undefined;
  const wantsScipy = numpy !== undefined && selections.some(({ group }) => group.usesScipy);
  const scipy = wantsScipy ? versionInPython('scipy') : undefined;
  const absent = LIBRARIES.filter(
    (name) => selections.some((each) => uses(each, name)) && !isInstalled(name),
  );
  const lacks = absent.map((name) => `${name} is not installed (\`npm ci --prefix bench\` installs it)`);
  const lacksGcc = selections.some((selection) => uses(selection, 'gcc')) && !hasCompiler();
  if (lacksGcc) lacks.push('No gcc for Linux was found');
  if (wantsNumpy && !numpy) lacks.push('No python3 with NumPy was found');
  if (wantsScipy && !scipy) lacks.push('No python3 with SciPy was found');
  if (write && lacks.length > 0) throw new Error(`${lacks.join('. ')}. --write needs every peer.`);
  for (const lack of lacks) print(`${lack}, so its columns are skipped.\n`);
  return { absent: lacksGcc ? [...absent, 'gcc'] : absent, numpy, scipy };
}

async function timeGroup(
  { group, rows }: Selection,
  backendName: string,
  measurer: RowMeasurer,
  peers: Peers,
): Promise<string[][]> {
  const runs = ({ runner }: Side): boolean =>
    runner === 'numpy'
      ? Boolean(group.usesScipy ? peers.scipy : peers.numpy)
      : !peers.absent.includes(runner);
  const labels = [...new Set(rows.flatMap(({ sides }) => sides.filter(runs).map(({ label }) => label)))];
  const table = [headingsFor(labels)];
  const results: Timing[][] = [];
  for (const [i, row] of rows.entries()) {
    showProgress(i / rows.length, `${group.name}: ${row.name}`);
    const timings = await measurer.measure(group, row, row.sides.filter(runs), backendName);
    results.push(timings);
    table.push([
      row.name,
      ...timingCells(labels.map((label) => timings.find(({ side }) => side.label === label))),
    ]);
  }
  if (group.meanTargets && rows.length === group.rows.length)
    table.push(['Geometric mean', ...meanCells(group, results)]);
  return withoutEmptyColumns(table);
}

async function run(options: Options): Promise<void> {
  const selections = GROUPS.filter(({ name }) => options.groups.includes(name))
    .map((group) => ({
      group,
      rows: group.rows.filter(({ name }) => options.selects(name, group.onlyTimed?.includes(name))),
    }))
    .filter(({ rows }) => rows.length > 0);
  const surveys = SURVEYS.filter(({ name }) => options.groups.includes(name))
    .map((survey) => ({
      ...survey,
      rows: survey.rows.filter(
        ({ name, needsAddon }) => options.selects(name) && (!needsAddon || backend().native),
      ),
    }))
    .filter(({ rows }) => rows.length > 0);
  if (selections.length + surveys.length === 0) throw new Error('No row matches --only.');
  // A section that is missing is reported before minutes of timing.
  if (options.write) options.groups.forEach(readSection);
  const peers = findPeers(selections, options);

  function show(
    name: string,
    title: string,
    backendName: string,
    versions: string[],
    table: string[][],
  ): void {
    const { cpu, runtime } = machine();
    const caption = [cpu, `back end \`${backendName}\``, runtime, ...versions].join(', ');
    const text = [`${caption}.`, '', ...tableLines(table)].join('\n');
    print(`### ${title}\n\n${text}\n`);
    if (!options.write) return;
    writeSection(name, text);
    if (name === 'headline') writeFileSync(inDocs('headline.svg'), headlineChart());
  }

  const measurer = new RowMeasurer(options.seconds);
  try {
    for (const selection of selections) {
      const { group } = selection;
      const versions = peers.numpy && uses(selection, 'numpy') ? [`NumPy ${peers.numpy}`] : [];
      if (peers.scipy && group.usesScipy) versions.push(`SciPy ${peers.scipy}`);
      for (const name of group.backend ? [group.backend] : options.backends)
        show(group.name, group.title, name, versions, await timeGroup(selection, name, measurer, peers));
    }
  } finally {
    measurer.close();
  }

  for (const { name, title, headings, rows } of surveys) {
    for (const backendName of options.backends) {
      const table = [[...headings]];
      for (const row of rows) table.push([row.name, ...(await row.cells(backendName, options.seconds > 0))]);
      show(name, title, backendName, [], table);
    }
  }
}

endQuietly();
try {
  const options = parseOptions(process.argv.slice(2));
  if (options.help) print(USAGE);
  else await run(options);
} catch (error) {
  print(error instanceof Error ? error.message : String(error), process.stderr);
  process.exitCode = 1;
}
