import { describe, expect, it } from 'vitest';
import { COMPLEX_FUNCTIONS } from '../../tools/accuracy/complex-functions.ts';
import { FORMATS } from '../../tools/accuracy/formats.ts';
import { measure } from '../../tools/accuracy/measure.ts';
import { REAL_FUNCTIONS } from '../../tools/accuracy/real-functions.ts';
import { ulpError } from '../../tools/accuracy/reference.ts';
import { limitsOf, samples } from './fixtures.ts';

const JS_BOUNDS = { sigmoid: 3, logAddExp: 8, erf: 2, erfc: 6, lgamma: 12 };

describe.each(FORMATS)('$name against MPFR', (format) => {
  // The js back end's real functions are the engine's Math, whose errors are not ours to bound.
  // The few that Math lacks are ours, over its exp and log, and are held to a wider bound.
  it.each(REAL_FUNCTIONS)('$name is within $bound ULP on every native back end', (subject) => {
    const boundOn = (backend: string) => (backend === 'js' ? JS_BOUNDS[subject.name] : subject.bound);
    const worst = measure(subject, format, samples(1500)).filter(
      ({ backend }) => boundOn(backend) !== undefined,
    );
    expect(worst.filter(({ backend, error }) => error >= boundOn(backend))).toEqual([]);
  });

  it.each(COMPLEX_FUNCTIONS)('$name is within $bound ULP on every back end', (subject) => {
    expect(measure(subject, format, samples(1000)).filter(({ error }) => error >= subject.bound)).toEqual([]);
  });

  it('the measure counts steps among normal numbers, among subnormals and into infinity', () => {
    const exp2 = REAL_FUNCTIONS.find(({ name }) => name === 'exp2');
    const errorAt = (x: number, result: number) =>
      exp2 && ulpError(result, exp2.exact([x], format)[0], format);
    const { least, most } = limitsOf(format);
    expect(errorAt(3, 8)).toBe(0);
    expect(errorAt(0, 1 + 3 * 2 ** (1 - format.precision))).toBe(3);
    expect(errorAt(format.minExponent - 2, least)).toBe(0.75);
    expect(errorAt(5000, Infinity)).toBe(0);
    expect(errorAt(5000, most)).toBe(1);
    expect(errorAt(3, NaN)).toBe(Infinity);
  });
});
