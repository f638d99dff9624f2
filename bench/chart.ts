// The chart of the README. It is drawn from the table of the group `headline` in the docs, so the two cannot differ.
import { readSection } from './pages.ts';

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

/** The name and the ratio to NumPy of each row of a Markdown table. */
export function ratiosIn(table: string): [name: string, ratio: number][] {
  const [headings = [], , ...rows] = table
    .split('\n')
    .filter((line) => line.startsWith('|'))
    .map((line) => line.split('|').map((cell) => cell.trim()));
  const column = headings.indexOf('NumPy µs');
  if (column < 0) throw new Error('The table has no ratios to NumPy.');
  return rows.map((cells) => [cells[1], Number(cells[column + 1].replaceAll(',', ''))]);
}

/** The chart, as SVG. */
export function headlineChart(): string {
  const section = readSection('headline');
  const ratios = ratiosIn(section);
  const machine = section
    .trim()
    .split('\n')[0]
    .replace(/[`<>&]/g, '');
  const unit = (WIDTH - LEFT - RIGHT) / Math.max(1, ...ratios.map(([, ratio]) => ratio));
  const at = (ratio: number): number => Math.round(LEFT + ratio * unit);
  const bottom = TOP + PITCH * ratios.length;
  const bars = ratios.flatMap(([label, ratio], i) => {
    const y = TOP + PITCH * i;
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
