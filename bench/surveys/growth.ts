import { figure } from '#harness';
import { JOBS } from '../probes/jobs.ts';
import { targetCell } from '../tables/cells.ts';
import { runProbe, type Survey } from './survey.ts';

/** Ten times the size takes 10 times as long, more once it leaves a cache, and 100 times if the cost is quadratic. */
const MOST_TIME_RATIO = 30;

/** An hour at 10 calls a second. */
const CALLS = 36_000;
/** Over half of the calls these are 28 and 280 bytes a call. A plan that was kept would take thousands. */
const MOST_GAINED = { heap: 0.5, rest: 5 };

/** With a small young generation, resident memory follows what is kept, and not what waits to be collected. */
const FLAGS = ['--expose-gc', '--max-semi-space-size=4'];

/** What the engine's compiler threads take and give back would hide a leak of several megabytes. */
const LEAK_FLAGS = [...FLAGS, '--single-threaded'];

/** How time and memory follow the size of a job. */
export const growth: Survey = {
  name: 'growth',
  title: 'Time and memory at ten times the size',
  headings: ['Job', 'Size', 'ms', 'ms, tenfold', 'Ratio', 'Limit', 'MB', 'MB, tenfold'],
  rows: JOBS.map(({ name, size, prepare }, index) => ({
    name,
    async cells(backend, isTimed) {
      if (!isTimed) {
        await (await prepare(20))();
        return ['20', '', '', '', '', '', ''];
      }
      const figures: number[] = JSON.parse(runProbe('growth', backend, [String(index)], FLAGS));
      const [time, memory, laterTime, laterMemory] = figures;
      const ratio = laterTime / time;
      return [
        size.toLocaleString('en-US'),
        ...[time, laterTime, ratio].map(figure),
        targetCell(String(MOST_TIME_RATIO), ratio < MOST_TIME_RATIO),
        ...[memory, laterMemory].map((megabytes) => megabytes.toFixed(0)),
      ];
    },
  })),
};

/** What a long run of small calls leaves behind. */
export const leaks: Survey = {
  name: 'leaks',
  title: 'Memory gained in an hour of small calls',
  headings: ['Back end', 'Heap and buffers, MB', 'Limit', 'Other memory, MB', 'Limit'],
  rows: ['default', 'wasm', 'js'].map((name) => ({
    name,
    cells(backend, isTimed) {
      const calls = String(isTimed ? CALLS : 100);
      const gains: number[] = JSON.parse(
        runProbe('leaks', name === 'default' ? backend : name, [calls], LEAK_FLAGS),
      );
      if (!isTimed) return ['', '', '', ''];
      return Object.values(MOST_GAINED).flatMap((limit, i) => [
        gains[i].toFixed(2),
        targetCell(String(limit), gains[i] < limit),
      ]);
    },
  })),
};
