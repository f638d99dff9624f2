// Runs the cells of the tables in "Coming from NumPy": Lanewise's here, and NumPy's where python3 has it.
import { type SpawnSyncReturns, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import * as lw from '../../lib/index.ts';
import { pythonLack } from '../support/python.ts';
import { PAGES, spansOf } from './pages.ts';

const OPERANDS = {
  x: [1.5, -2.25, 0, 7],
  y: [2, -3, -0.5, 7],
  i: [3, 0, 2, 0],
  A: [
    [4, -1, 2, 0],
    [3, 5, -2, 1],
    [0, 9, 6, -3],
    [1, 2, -4, 8],
  ],
  B: [
    [1, 2, 0, -1],
    [0, 3, 1, 2],
    [5, -2, 1, 0],
    [2, 0, 4, 1],
  ],
  S: [
    [4, -1, 0, 0],
    [-1, 3, -1, 0],
    [0, -1, 5, -1],
    [0, 0, -1, 2],
  ],
};

const { tokens } = PAGES.find(({ path }) => path === 'docs/coming-from-numpy.md');
const [names, differences] = tokens
  .filter(({ type }) => type === 'table')
  .map(({ rows }) => rows.map((row) => row.map((cell) => spansOf(cell.tokens))));
const pairs = names.flatMap(([theirs, ours]) => theirs.map((numpy, k) => ({ numpy, lanewise: ours[k] })));
const contrasts = differences.map(([[numpy], [theirs], [lanewise], [ours]]) => ({
  numpy,
  theirs,
  lanewise,
  ours,
}));

function ourValue(expression: string): unknown {
  const { eval: _, ...library } = lw;
  const scope = {
    ...library,
    x: lw.Vector.from(OPERANDS.x),
    y: lw.Vector.from(OPERANDS.y),
    i: lw.Vector.from(OPERANDS.i, 'int32'),
    A: lw.Matrix.from(OPERANDS.A),
    B: lw.Matrix.from(OPERANDS.B),
    S: lw.CompressedMatrix.from(OPERANDS.S),
  };
  try {
    const value = new Function(...Object.keys(scope), `return ${expression}`)(...Object.values(scope));
    return value.toArray?.() ?? value;
  } catch (error) {
    if (!(error instanceof lw.LanewiseError)) throw error;
    return { error: error.code };
  }
}

/** A cell under "Gives" is a literal, or the name of an error. */
const stated = (cell: string) =>
  /^[A-Z]\w+$/.test(cell) ? { error: cell } : new Function(`return ${cell}`)();

function near(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(near);
  return Number.isFinite(value) ? expect.closeTo(value as number, 9) : value;
}

it('each name of NumPy has one of ours beside it', () => {
  expect(pairs.length).toBeGreaterThan(0);
  expect(names.filter(([theirs, ours]) => theirs.length !== ours.length)).toEqual([]);
});

it.for(contrasts)('$lanewise gives $ours', ({ lanewise, ours }) => {
  expect(ourValue(lanewise)).toEqual(stated(ours));
});

describe.skipIf(pythonLack)('in NumPy 2', () => {
  const expressions = [...pairs, ...contrasts].map(({ numpy }) => numpy);
  let python: SpawnSyncReturns<string>;
  const theirValue = (expression: string) => JSON.parse(python.stdout)[expressions.indexOf(expression)];

  beforeAll(() => {
    const program = fileURLToPath(new URL('numpy_cells.py', import.meta.url));
    python = spawnSync('python3', [program], {
      input: JSON.stringify([OPERANDS, expressions]),
      encoding: 'utf8',
    });
    expect(python.status, python.stderr).toBe(0);
  });

  it.for(pairs)('$numpy is $lanewise', ({ numpy, lanewise }) => {
    expect(ourValue(lanewise)).toEqual(near(theirValue(numpy)));
  });

  it.for(contrasts)('$numpy gives $theirs', ({ numpy, theirs }) => {
    expect(theirValue(numpy)).toEqual(near(stated(theirs)));
  });
});
