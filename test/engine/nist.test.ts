import { existsSync, readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { mean, std, variance } from '../../lib/index.ts';
import { describeBackends } from '../support/backends.ts';

const folder = new URL('../../../shared/data/nist/univariate/', import.meta.url);

/** The sample variance of the float64 values themselves, in exact arithmetic and rounded at the end. */
function exactVariance(values: number[]): number {
  const scaled = values.map((x) => BigInt(x * 2 ** 60));
  const n = BigInt(values.length);
  const [sum, squares] = [scaled.reduce((a, b) => a + b), scaled.reduce((a, b) => a + b * b, 0n)];
  return Number((n * squares - sum * sum) / (n * (n - 1n))) / 2 ** 120;
}

describeBackends("NIST's reference data", (it) => {
  // Rounding the data to float64 already leaves only this many of the certified digits.
  for (const [name, digits] of Object.entries({ Michelso: 13, NumAcc1: 15, NumAcc3: 9 })) {
    it(`has its certified mean and standard deviation in ${name}`, ({ skip }) => {
      if (!existsSync(folder)) skip();
      const text = readFileSync(new URL(`${name}.dat`, folder), 'utf8');
      const certified = (label: RegExp) => Number(label.exec(text)?.[1]);
      const body = text.slice(text.lastIndexOf('\nData:')).split('\n').slice(2);
      const values = body.filter((line) => /\d/.test(line)).map(Number);
      const error = (actual: number, expected: number) => Math.abs(actual / expected - 1);
      expect(error(mean(values), certified(/ybar:\s+(\S+)/))).toBeLessThan(1e-15);
      expect(error(std(values, { ddof: 1 }), certified(/ s:\s+(\S+)/))).toBeLessThan(10 ** -digits);
      expect(error(variance(values, { ddof: 1 }), exactVariance(values))).toBeLessThan(1e-15);
    });
  }
});
