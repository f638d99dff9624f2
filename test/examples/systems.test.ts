import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { startIn } from './program.ts';

const folder = mkdtempSync(join(tmpdir(), 'lanewise-systems-'));
afterAll(() => rmSync(folder, { recursive: true }));

function startOn(kind: string, lines: string[]) {
  writeFileSync(join(folder, 'my matrix.MTX'), [`%%MatrixMarket matrix ${kind}`, ...lines, ''].join('\n'));
  return startIn(folder, ['my matrix.MTX']);
}

const tridiagonal = Array.from({ length: 50 }, (_, k) => [`${k + 1} ${k + 1} 2`, `${k + 2} ${k + 1} -1`])
  .flat()
  .slice(0, -1);

describe('npm start with a Matrix Market file', () => {
  test.each([
    [
      'coordinate real symmetric',
      ['50 50 99', ...tridiagonal],
      '50x50, 148 entries, real, symmetric',
      'cg, Jacobi',
    ],
    [
      'coordinate complex general',
      ['2 2 3', '1 1 1 1', '1 2 3 0', '2 2 0 2'],
      '3 entries, complex',
      'bicgstab, Jacobi',
    ],
    ['coordinate pattern general', ['3 2 3', '1 1', '2 2', '3 1'], '3x2', 'cg, normal equations'],
    ['array integer general', ['2 2', '1', '2', '3', '4'], '2x2, dense', 'dense LU'],
  ])('solves with a matrix that is %s', (kind, lines, description, solver) => {
    const { status, stdout, stderr } = startOn(kind, lines);
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toContain(description);
    expect(stdout).toContain(`Outcome:  solved by ${solver}\n`);
    expect(stdout).toMatch(/^Time: +\d+\.\d ms$/m);
    expect(Number(/^Residual: .* = (.*)$/m.exec(stdout)?.[1])).toBeLessThanOrEqual(1e-8);
    expect(Number(/off by (\S+)/.exec(stdout)?.[1])).toBeLessThan(1e-5);
  });

  test('goes on to another solver for a singular matrix, and says that x is one of many', () => {
    const { stdout } = startOn('array real general', ['2 2', '1', '1', '1', '1']);
    expect(stdout).toMatch(/dense LU +singular matrix.*solved by cg.*other x solve the system too/s);
  });

  test('fails if no solver gets there', () => {
    const { status, stdout } = startOn('array real general', ['1 2', '1.7e308', '1.7e308']);
    expect([status, stdout]).toEqual([1, expect.stringContaining('Outcome:  not solved')]);
  });

  test.each([
    ['a broken file', () => startOn('coordinate real general', ['2 2 1', '3 1 1']), /line 3|:3/],
    ['a NaN', () => startOn('coordinate real general', ['1 1 1', '1 1 nan']), /a NaN or an infinity/],
    ['a missing file', () => startIn(folder, ['absent.mtx']), /no such file/],
  ])('refuses %s in one line', (_, run, reason) => {
    const { status, stdout, stderr } = run();
    expect([status, stdout]).toEqual([1, '']);
    expect(stderr).toMatch(/^Cannot use ".*": .*\n$/);
    expect(stderr).toMatch(reason);
  });
});
