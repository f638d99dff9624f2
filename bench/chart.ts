// The chart of the README. It is drawn from the tables in the docs, so the two cannot differ.
import { readSection } from './pages.ts';

/** A bar's label, and the group and the row that hold its ratio. */
const HEADLINES = [
  ['2.5 x + 0.5 y, 16 elements', 'vector', 'axpby 16'],
  ['2.5 x + 0.5 y, 32Ki', 'vector', 'axpby 32Ki'],
  ['2.5 x + 0.5 y, 4Mi', 'vector', 'axpby 4Mi'],
  ['exp(-0.5 x x) sin(y), 32Ki', 'vector', 'wave 32Ki'],
  ['sum, 32Ki', 'vector', 'sum 32Ki'],
  ['dot, 32Ki', 'vector', 'dot 32Ki'],
  ['Matrix product, order 1024', 'products', 'gemm64 1024'],
  ['solve, order 1024', 'solvers', 'solve 1024'],
  ['cholesky, order 1024', 'solvers', 'cholesky 1024'],
] as const;

const TITLE = "NumPy's time divided by Lanewise's";
const [WIDTH, LEFT, RIGHT, TOP, PITCH] = [600, 200, 50, 62, 26];

/** The card brings its own background, so it reads on any page, whichever scheme the browser prefers. */
const STYLE = `
svg { --card: #fff; --rule: #d1d9e0; --ink: #1f2328; --faint: #59636e; --win: #0969da; --loss: #bc4c00 }
@media (prefers-color-scheme: dark) {
  svg { --card: #0d1117; --rule: #3d444d; --ink: #f0f6fc; --faint: #9198a1; --win: #4493f8; --loss: #db6d28 }
}
text { font: 13px system-ui, sans-serif; fill: var(--ink) }
.card { fill: var(--card); stroke: var(--rule) }
.title { font-size: 15px; font-weight: 600 }
.note { font-size: 12px; fill: var(--faint) }
.win { fill: var(--win) }
.loss { fill: var(--loss) }
.tie { stroke: var(--ink); stroke-dasharray: 3 3 }
`;

/** The ratio to NumPy in one row of a Markdown table. */
export function ratioIn(table: string, rowName: string): number {
  const rows = table.split('\n').map((line) => line.split('|').map((cell) => cell.trim()));
  const column = rows.find((cells) => cells[1] === 'Workload')?.indexOf('NumPy µs') ?? -1;
  const cell = rows.find((cells) => cells[1] === rowName)?.[column + 1];
  if (column < 0 || !cell) throw new Error(`The docs have no ratio to NumPy for ${rowName}.`);
  return Number(cell.replaceAll(',', ''));
}

/** The chart, as SVG. */
export function headlineChart(): string {
  const ratios = HEADLINES.map(([, group, row]) => ratioIn(readSection(group), row));
  const machine = readSection('vector')
    .trim()
    .split('\n')[0]
    .replace(/[`<>&]/g, '');
  const unit = (WIDTH - LEFT - RIGHT) / Math.max(1, ...ratios);
  const at = (ratio: number): number => Math.round(LEFT + ratio * unit);
  const bottom = TOP + PITCH * ratios.length;
  const bars = HEADLINES.flatMap(([label], i) => {
    const [y, ratio] = [TOP + PITCH * i, ratios[i]];
    return [
      `<text x="${LEFT - 10}" y="${y + 17}" text-anchor="end">${label}</text>`,
      `<rect class="${ratio < 1 ? 'loss' : 'win'}" x="${LEFT}" y="${y + 4}" width="${at(ratio) - LEFT}" height="18" rx="2"/>`,
      `<text x="${at(Math.max(1, ratio)) + 6}" y="${y + 17}">${ratio.toFixed(ratio < 1 ? 2 : 1)}</text>`,
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${bottom + 32}" viewBox="0 0 ${WIDTH} ${bottom + 32}" role="img">`,
    `<title>${TITLE}</title>`,
    `<style>${STYLE}</style>`,
    `<rect class="card" x="0.5" y="0.5" width="${WIDTH - 1}" height="${bottom + 31}" rx="6"/>`,
    `<text class="title" x="16" y="27">${TITLE}, in float64 on one thread</text>`,
    `<text class="note" x="16" y="46">${machine}</text>`,
    ...bars,
    `<path class="tie" d="M${at(1)} ${TOP}V${bottom + 4}"/>`,
    `<text class="note" x="${at(1) - 3}" y="${bottom + 19}">1 is a tie, and longer is faster</text>`,
    '</svg>\n',
  ].join('\n');
}
