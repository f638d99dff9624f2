import { describe, expect, it, vi } from 'vitest';
import { currentBackend } from '../../lib/backend/registry.ts';
import { CACHE_LIMITS } from '../../lib/fusion/cache.ts';
import { add, compile, explain, span, strided, Vector } from '../../lib/index.ts';

const x = Vector.from([1, 2, 3, 4]);
const occurrences = (text: string, name: string) => text.split(`= ${name}(`).length - 1;

/** How many programs `action` has prepared, and how often it has run one. */
function watchBackend(action: () => void) {
  const backend = currentBackend();
  const prepare = backend.prepare.bind(backend);
  const counts = { prepared: 0, runs: 0 };
  const spy = vi.spyOn(backend, 'prepare').mockImplementation((program) => {
    const executable = prepare(program);
    counts.prepared++;
    return {
      runWhole: () => undefined,
      run(arrays, slots) {
        counts.runs++;
        executable.run(arrays, slots);
      },
    };
  });
  action();
  spy.mockRestore();
  return counts;
}

/** A formula whose shape spells `code` in binary. */
function formulaNumber(code: number) {
  return [...code.toString(2)].reduce(
    (formula, bit) => (bit === '1' ? formula.add(1) : formula.mul(2)),
    x.sub(x),
  );
}

describe('a plan', () => {
  it('fuses a formula into one pass with no temporary', () => {
    expect(explain(x.sub(3).abs().log())).toMatch(/^1 pass, 0 temporaries/);
  });

  it('computes a shared subexpression once, and one that was only written twice', () => {
    const shared = x.exp();
    expect(occurrences(explain(shared.mul(shared).add(shared)), 'exp')).toBe(1);
    expect(occurrences(explain(add(x.data, 2).exp().div(add(x.data, 2).exp().add(1))), 'exp')).toBe(1);
  });

  it('stays small where sharing doubles at every level', () => {
    let doubled = x.add(0);
    for (let i = 0; i < 60; i++) doubled = doubled.add(doubled);
    expect(doubled.get(0)).toBe(2 ** 60);
  });

  it('needs few registers for a long sum that leans to the right', () => {
    const total = Array.from({ length: 200 }, (_, k) => x.mul(k).sin()).reduceRight((a, b) => b.add(a));
    expect(explain(total)).not.toMatch(/\br4\b/);
  });

  it('makes a temporary only where an overlap needs one', () => {
    const data = span(new Float64Array(8));
    const [even, odd, front] = [strided(0, 2, 4), strided(1, 2, 4), strided(0, 1, 4)].map((part) =>
      data.view(part),
    );
    expect(explain(even.mul(2), even)).toMatch(/0 temporaries/);
    expect(explain(even.mul(2), odd)).toMatch(/0 temporaries/);
    expect(explain(front.mul(2), data.view(strided(4, 1, 4)))).toMatch(/0 temporaries/);
    expect(explain(front.mul(2), even)).toMatch(/1 temporary/);
  });

  it('crosses into the back end once, reductions and all', () => {
    const standardize = compile((a) => a.tanh().sub(a.mean()).div(a.std()).maxAbs());
    expect(watchBackend(() => standardize(x))).toEqual({ prepared: 1, runs: 1 });
  });

  it('is reused for other data, lengths and constants', () => {
    const counts = watchBackend(() => {
      for (let n = 1; n <= 20; n++) expect(span(new Float64Array(n)).cos().mul(n).sum()).toBe(n * n);
    });
    expect(counts).toEqual({ prepared: 1, runs: 20 });
  });

  it('leaves the cache when that is full, while a compiled kernel keeps working', () => {
    const kept = compile((a) => a.mul(3).neg());
    kept(x);
    formulaNumber(1).eval();
    for (let code = 2; code < 5 * CACHE_LIMITS.plans; code++) {
      const expected = [...code.toString(2)].reduce((value, bit) => (bit === '1' ? value + 1 : value * 2), 0);
      expect(formulaNumber(code).eval().get(0)).toBe(expected);
    }
    expect(watchBackend(() => formulaNumber(1).eval()).prepared).toBe(1);
    expect(kept(x).toArray()).toEqual([-3, -6, -9, -12]);
  });
});
