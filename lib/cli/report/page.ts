import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { requireFromHere } from '../../core/package-files.ts';
import type { Contender, Report } from '../bench/results.ts';
import { disagreementLine, remarks, type Summary } from '../bench/summary.ts';
import { machineLine } from '../harness/machine.ts';
import { figure } from '../harness/table.ts';
import { printable } from '../harness/terminal.ts';
import { stateOf } from '../system.ts';
import { type ChartData, drawCharts } from './charts.ts';
import { html, Markup } from './markup.ts';
import { STYLE } from './style.ts';

/** Below this size a call's fixed cost counts for more than its arithmetic. */
const LEAST_SIZE_IN_OVERVIEW = 4096;

function fromUplot(path: string): string {
  return readFileSync(requireFromHere().resolve(`uplot/${path}`), 'utf8');
}

/** A back end keeps its colour on any count of threads, and the dashes tell those apart. */
function dashOf({ backend, threads }: Contender): number[] {
  if (backend === 'loop') return [6, 4];
  return threads === 1 ? [] : [2 * Math.ceil(Math.log2(threads)), 3];
}

function chart({ name, unit, sizes, sizeNames, lines }: Summary): Markup {
  if (lines.every(({ values }) => values.every((value) => value === null)))
    return html`<p>Every size was left out.</p>`;
  const data: ChartData = {
    sizes,
    sizeNames,
    lines: lines.map(({ contender, label, values }) => ({
      label,
      color: contender.backend,
      dash: dashOf(contender),
      values,
    })),
  };
  return html`<div role="img" aria-label="${name}: ${unit} against size" data-chart="${JSON.stringify(data)}"></div>`;
}

function card(summary: Summary): Markup {
  const [headings, ...rows] = summary.table;
  return html`
<section class="card">
<h3>${summary.name} <code>${printable(summary.formula)}</code></h3>
<p class="faint">${summary.dtype}, ${summary.unit}</p>
${chart(summary)}
<details><summary>Figures</summary><div class="scrolls"><table class="figures">
<tr>${headings.map((heading) => html`<th scope="col">${heading}</th>`)}</tr>
${rows.map(([size, ...cells]) => html`<tr><th scope="row">${size}</th>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>\n`)}
</table></div></details>
</section>`;
}

/** Each contender's speed over the reference's, as a geometric mean over the cases that all of them ran. */
function overview(summaries: readonly Summary[]): Markup {
  const { lines } = summaries[summaries.length - 1];
  const reference = lines[lines.length - 1].label;
  const rows = summaries
    .filter((summary) => summary.lines.at(-1)?.label === reference)
    .flatMap((summary) =>
      summary.sizes.flatMap((size, i) => {
        const row = summary.lines.map(({ values }) => values[i]);
        return size >= LEAST_SIZE_IN_OVERVIEW && row.every((value) => value !== null) ? [row] : [];
      }),
    );
  if (rows.length === 0 || lines.length === 1) return html``;
  const tiles = lines.slice(0, -1).map(({ contender, label }, i) => {
    const logs = rows.reduce((total, row) => total + Math.log(row[i] / row[row.length - 1]), 0);
    const mean = figure(Math.exp(logs / rows.length));
    return html`<div class="card" style="--own: var(--${contender.backend})">${label}<b>${mean}×</b></div>`;
  });
  return html`
<h2>Speed against ${reference === 'loop' ? 'a plain JavaScript loop' : 'the js back end'}</h2>
<p class="faint">The geometric mean over the sizes from 4Ki elements up at which every contender ran.</p>
<div class="tiles">${tiles}</div>`;
}

function failure({ disagreements }: Report): Markup {
  if (disagreements.length === 0) return html``;
  const lines = disagreements.map((found) => html`<p>${printable(disagreementLine(found))}</p>`);
  return html`<section class="card failure"><h3>Results disagree</h3>${lines}</section>`;
}

/** The report as one HTML file. Its policy lets no script run but its own, and lets nothing be fetched. */
export function reportPage(report: Report, summaries: readonly Summary[]): string {
  const licence = `/*! uPlot\n\n${fromUplot('LICENSE')}\n*/`;
  const source = `${licence}\n${fromUplot('dist/uPlot.iife.min.js')}\n(${drawCharts})(window);`;
  // A browser hashes the script after it has made every line end a line feed.
  const script = source.replace(/\r\n?/g, '\n');
  const hash = createHash('sha256').update(script).digest('base64');
  // The bundler gives a tagged template that closes a script a helper which the package lacks.
  const scriptElement = new Markup(`<script>${script}</script>`);
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash}'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Lanewise on ${report.machine.cpu}</title>
<style>${new Markup(fromUplot('dist/uPlot.min.css') + STYLE)}</style>
</head>
<body>
<header>
<h1>Lanewise benchmark</h1>
<p class="faint">${machineLine(report.machine)}<br>Lanewise ${report.version}, ${report.date.slice(0, 16).replace('T', ' ')} UTC</p>
<p>${remarks(report).join(' ')}</p>
</header>
<main>
${failure(report)}
${overview(summaries)}
<h2>Throughput against size</h2>
<p class="faint">Higher is faster, and both axes are logarithmic. Point at a chart to read it, or click a name to hide its line.</p>
<div class="grid">${summaries.map(card)}</div>
<h2>Back ends on this machine</h2>
<dl class="card">${report.backends.map((backend) => html`<dt>${backend.name}</dt><dd class="${backend.available ? '' : 'faint'}">${stateOf(backend)}</dd>`)}</dl>
</main>
<footer>
<p>Each contender runs in a process of its own, and they take turns. A figure is the best of several rounds, on inputs
uniform in [-2, 2]. "loop" is a plain JavaScript function that is called with arrays of many sizes, and a name such as "avx2 x4" means four threads.
The charts are drawn by uPlot, whose MIT licence is in this file.</p>
</footer>
${scriptElement}
</body>
</html>
`.source;
}
