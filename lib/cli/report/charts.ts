// The report's script. It goes into the page as the text of one function, so it may use nothing from outside it.
import type UPlot from 'uplot';

/** What a chart's element holds, as JSON, in its attribute `data-chart`. */
export interface ChartData {
  readonly sizes: readonly number[];
  readonly sizeNames: readonly string[];
  readonly lines: { label: string; color: string; dash: number[]; values: readonly (number | null)[] }[];
}

/** The parts of a browser that are used. The project is compiled without the DOM's types. */
interface Browser {
  readonly uPlot: typeof UPlot;
  readonly document: { querySelectorAll(selector: string): Iterable<Box> };
  readonly ResizeObserver: new (listener: () => void) => { observe(box: Box): void };
  getComputedStyle(box: Box): { getPropertyValue(name: string): string };
  matchMedia(query: string): { addEventListener(type: 'change', listener: () => void): void };
}

interface Box {
  readonly clientWidth: number;
  readonly dataset: { readonly chart: string };
}

/** Draws throughput against size, both on logarithmic axes, in each element that has a chart's data. */
export function drawCharts(browser: Browser): void {
  const HEIGHT = 250;
  const FONT = '12px system-ui, sans-serif';
  const LABEL_WIDTH = 48;
  const figure = (value: number): string => value.toLocaleString('en-US', { maximumSignificantDigits: 3 });

  /** Ticks at 1, 2 and 5 times the powers of ten, or at the powers alone where those would be too close. */
  function ticksBetween(low: number, high: number): number[] {
    const ticks = [];
    for (let power = Math.floor(Math.log10(low)); 10 ** power <= high; power++)
      ticks.push(...(high / low > 500 ? [1] : [1, 2, 5]).map((digit) => digit * 10 ** power));
    return ticks.filter((tick) => tick >= low && tick <= high);
  }

  function draw(box: Box): void {
    const { sizes, sizeNames, lines }: ChartData = JSON.parse(box.dataset.chart);
    const color = (name: string) => (): string => browser.getComputedStyle(box).getPropertyValue(`--${name}`);
    const nameOf = (size: number): string => sizeNames[sizes.indexOf(size)] ?? '';
    const axis = {
      font: FONT,
      stroke: color('faint'),
      grid: { stroke: color('rule'), width: 1 },
      ticks: { show: false },
    };
    const all = lines.flatMap(({ values }) => values).filter((value) => value !== null);
    const [low, high] = [Math.min(...all) / 1.6, Math.max(...all) * 1.6];

    /** A size's label is hidden where it would overlap the one to its right. */
    function sizeLabels(plot: UPlot): string[] {
      const labels = sizeNames.map((name) => name.replace(/x\d+$/, '²'));
      for (let i = sizes.length - 1, taken = Infinity; i >= 0; i--) {
        const position = plot.valToPos(sizes[i], 'x');
        if (taken - position < LABEL_WIDTH * (labels[i].length > 4 ? 1 : 0.7)) labels[i] = '';
        else taken = position;
      }
      return labels;
    }

    const plot = new browser.uPlot(
      {
        width: box.clientWidth,
        height: HEIGHT,
        padding: [8, 12, 0, 0],
        cursor: { drag: { x: false, y: false }, y: false },
        scales: {
          x: { time: false, distr: 3, range: () => [sizes[0] / 1.5, sizes[sizes.length - 1] * 1.5] },
          y: { distr: 3, range: () => [low, high] },
        },
        axes: [
          { ...axis, size: 30, splits: () => [...sizes], filter: (_, ticks) => ticks, values: sizeLabels },
          {
            ...axis,
            size: 50,
            splits: () => ticksBetween(low, high),
            filter: (_, ticks) => ticks,
            values: (_, ticks) => ticks.map(figure),
          },
        ],
        series: [
          { label: 'Size', value: (_, size) => nameOf(size) },
          ...lines.map(
            (line): UPlot.Series => ({
              label: line.label,
              stroke: color(line.color),
              dash: line.dash,
              width: 2,
              points: { show: true, size: 6, fill: color(line.color) },
              value: (_, value) => (value === null ? '' : figure(value)),
            }),
          ),
        ],
      },
      [[...sizes], ...lines.map(({ values }) => [...values])],
      box,
    );
    new browser.ResizeObserver(() => plot.setSize({ width: box.clientWidth, height: HEIGHT })).observe(box);
    browser.matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => plot.redraw());
  }

  for (const box of browser.document.querySelectorAll('[data-chart]')) draw(box);
}
