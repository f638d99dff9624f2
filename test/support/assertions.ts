import { expect } from 'vitest';
import { type ErrorCode, LanewiseError } from '../../lib/index.ts';

/** Asserts that `action` throws a LanewiseError with `code`, and with a message that matches. */
export function expectError(code: ErrorCode, action: () => unknown, message: RegExp = /./): void {
  let thrown: unknown;
  try {
    action();
  } catch (error) {
    thrown = error;
  }
  expect(thrown).toBeInstanceOf(LanewiseError);
  expect(thrown).toMatchObject({ name: 'LanewiseError', code, message: expect.stringMatching(message) });
}

function isSame(a, b): boolean {
  return typeof a === 'object' && typeof b === 'object'
    ? Object.is(a.re, b.re) && Object.is(a.im, b.im)
    : Object.is(a, b);
}

/** Asserts equal elements, with NaN equal to itself and -0 apart from 0. It is quick on long arrays. */
export function expectSame(
  actual: ArrayLike<unknown>,
  expected: ArrayLike<unknown>,
  label = (i: number) => `at ${i}`,
) {
  expect(actual.length).toBe(expected.length);
  for (let i = 0; i < expected.length; i++) {
    if (!isSame(actual[i], expected[i])) expect(actual[i], label(i)).toStrictEqual(expected[i]);
  }
}
