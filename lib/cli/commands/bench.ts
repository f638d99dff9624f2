import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { packageFile } from '../../core/package-files.ts';
import type { Choice } from '../bench/contender.ts';
import { type Options, parseOptions, USAGE } from '../bench/options.ts';
import { secondsForSeries, secondsPerCase } from '../bench/pacing.ts';
import type { Findings, Report } from '../bench/results.ts';
import { merged, now, runSeries } from '../bench/run.ts';
import { type Series, seriesFor, shapeOf } from '../bench/series.ts';
import { disagreementLine, remarks, type Summary, shapeName, summarize } from '../bench/summary.ts';
import { NodePeers } from '../harness/peer.ts';
import { tableLines } from '../harness/table.ts';
import { print, printable, showProgress } from '../harness/terminal.ts';
import { reportPage } from '../report/page.ts';
import { describeSystem, systemLine } from '../system.ts';

function tableText({ name, formula, dtype, unit, table }: Summary): string {
  return [`${name}: ${printable(formula)}`, `${dtype}, ${unit}`, '', ...tableLines(table), ''].join('\n');
}

/** Yields what each series finds, as soon as it is done. */
async function* runAll(options: Options): AsyncGenerator<[Series, Findings]> {
  const all = seriesFor(options);
  const seconds = secondsPerCase(all, options.timeLimit);
  const peers = new NodePeers<Choice>(pathToFileURL(packageFile('dist', 'cli', 'contender.js')));
  try {
    for (const [i, series] of all.entries()) {
      const { workload, dtype } = series;
      // JavaScript that has seen two kinds of array is slower on both.
      if (dtype !== all[i - 1]?.dtype) peers.close();
      const timeBudget = (): number => secondsForSeries(options.timeLimit - now(), i, all.length);
      const onSize = (extent: number, share: number): void =>
        showProgress(
          (i + share) / all.length,
          `${workload.name} ${dtype} ${shapeName(shapeOf(workload, extent))}`,
        );
      yield [series, await runSeries(series, peers, seconds, timeBudget, onSize)];
    }
  } finally {
    peers.close();
  }
}

/** `lanewise bench`. It gives the exit status. */
export async function run(args: readonly string[]): Promise<number> {
  const options = parseOptions(args);
  if (options === undefined) {
    print(USAGE);
    return 0;
  }
  const [system, date] = [describeSystem(), new Date().toISOString()];
  const parts: Findings[] = [];
  const summaries: Summary[] = [];
  if (!options.json) print(`${systemLine(system)}\nHigher is faster. "loop" is plain JavaScript.\n`);

  for await (const [series, findings] of runAll(options)) {
    const summary = summarize(series, findings.results);
    parts.push(findings);
    summaries.push(summary);
    if (!options.json) print(tableText(summary));
    for (const found of findings.disagreements) print(printable(disagreementLine(found)), process.stderr);
  }

  const report: Report = { ...system, date, ...merged(parts) };
  print(options.json ? JSON.stringify(report, null, 2) : remarks(report).join('\n'));
  if (options.html !== undefined) {
    writeFileSync(options.html, reportPage(report, summaries));
    if (!options.json) print(`The report is in ${printable(options.html)}`);
  }
  return report.disagreements.length > 0 ? 1 : 0;
}
