// Another addon changes the floating-point mode of this thread. The expected values are computed in the default mode.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { afterEach, describe, expect, it } from 'vitest';
import * as lw from '../../lib/index.ts';
import { cmakeFolder, root } from '../../tools/build/paths.ts';
import { privateAddon } from '../support/addon.ts';
import { inProcess } from '../support/process.ts';

/** The bits of MXCSR or FPCR in which each mode differs from the default. */
const MODES = {
  x64: {
    'flush-to-zero': 0x8000,
    'denormals-are-zero': 0x40,
    'rounding down': 0x2000,
    'rounding up': 0x4000,
    'rounding towards zero, and both kinds of flush': 0xe040,
  },
  arm64: {
    'flush-to-zero': 1 << 24,
    'rounding down': 2 << 22,
    'rounding up': 1 << 22,
    'rounding towards zero, and flush-to-zero': 7 << 22,
  },
}[process.arch as string];

const canRun = MODES !== undefined && process.platform !== 'win32' && lw.backend().native;
// `npm test` builds it.
const registerFile = join(root, cmakeFolder(process.arch), 'float_mode.node');
const register = canRun && createRequire(import.meta.url)(registerFile);
const usual = canRun && register.get();
const natives = lw.availableBackends().filter((name) => name !== 'wasm' && name !== 'js');
const { threads } = lw.backend();

afterEach(() => lw.setThreads(threads));

/** Gives what `work` gives in another mode, and checks that it leaves that mode in place. */
function inMode<T>(bits: number, work: () => T): T {
  register.set(usual ^ bits);
  try {
    const result = work();
    expect(register.get()).toBe(usual ^ bits);
    return result;
  } finally {
    register.set(usual);
  }
}

const bytesOf = ({ buffer, byteOffset, byteLength }) => Buffer.from(buffer, byteOffset, byteLength);
const isSame = (a, b) => bytesOf(a).equals(bytesOf(b));

/** Factors whose products are inexact, and of which every other is subnormal, as is its product. */
function factors(Type, length: number) {
  const tiny = Type === Float32Array ? 2 ** -135 : 2 ** -1040;
  const x = Type.from({ length }, (_, i) => (1 + (i % 97) / 97) * (i % 2 ? tiny : 1));
  const y = Type.from({ length }, (_, i) => 1 / (3 + (i % 7)));
  return { x, y, products: x.map((value, i) => value * y[i]) };
}

describe.runIf(canRun).each(Object.entries(MODES ?? {}))('under %s', (_, bits) => {
  it('JavaScript itself computes other values', () => {
    const { x, y, products } = factors(Float64Array, 100);
    const changed = inMode(bits, () => x.map((value, i) => value * y[i]));
    expect(isSame(changed, products)).toBe(false);
  });

  describe.each(natives)('the results on %s', (name) => {
    const onBackend = (work) => lw.withBackend(name, work);

    it.each([Float64Array, Float32Array])('are those of a plain loop in the default mode (%#)', (Type) => {
      const { x, y, products } = factors(Type, 2 ** 18);
      const multiply = (count: number, length: number) => {
        lw.setThreads(count);
        const out = new Type(length);
        onBackend(() => lw.assign(out, lw.mul(x.subarray(0, length), y.subarray(0, length))));
        return isSame(out, products.subarray(0, length));
      };
      // One of the pool's threads starts before the change, and the rest after it.
      expect(multiply(2, x.length)).toBe(true);
      const changed = inMode(bits, () => [multiply(1, 8), ...[1, 2, 4].map((n) => multiply(n, x.length))]);
      expect([...changed, multiply(4, x.length)]).toEqual([true, true, true, true, true]);
    });

    it('of sums, maths functions, products and solves do not change', () => {
      const { x, y } = factors(Float64Array, 2 ** 17);
      const A = lw.Matrix.generate(192, 192, (i, j) => (i === j ? 192 : 1 / (1 + i + 2 * j)));
      const results = (count: number) => {
        lw.setThreads(count);
        const arrays = () => [lw.sin(y).eval(), lw.log(x).eval(), A.matmul(A).eval(), lw.solve(A, A.row(1))];
        return onBackend(() => [Float64Array.of(lw.dot(x, y)), ...arrays().map(({ data }) => data)]);
      };
      const expected = results(1);
      for (const count of [1, 4]) {
        const same = inMode(bits, () => results(count)).map((result, i) => isSame(result, expected[i]));
        expect(same).toEqual(expected.map(() => true));
      }
    });
  });

  it('a call that is refused leaves the mode as it was', () => {
    const addon = privateAddon();
    inMode(bits, () => expect(() => addon.runWhole()).toThrow(/expected a cache entry/));
  });
});

// An emulated Node cannot start another.
describe.runIf(canRun && !process.env.EMULATOR)('async calls', () => {
  it('compute in the default mode on every back end, though their workers start in another', () => {
    const program = `async (lw) => {
      const register = require(${JSON.stringify(registerFile)});
      const [x, y] = [Float64Array.of(2 ** -1040, 1 / 3), Float64Array.of(0.5, 10)];
      const usual = register.get();
      register.set(usual ^ ${Object.values(MODES).at(-1)});
      const changed = register.get();
      const jobs = lw.availableBackends().map((name) => lw.withBackend(name, () => lw.evalAsync(lw.mul(x, y))));
      const results = await Promise.all(jobs);
      const isKept = register.get() === changed;
      register.set(usual);
      return [isKept, ...results.map((result) => result.toArray())];
    }`;
    const expected = [2 ** -1040 * 0.5, (1 / 3) * 10];
    expect(inProcess(program)).toEqual([true, ...lw.availableBackends().map(() => expected)]);
  });
});
