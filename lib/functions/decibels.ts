import { toNode } from '../containers/operand.ts';
import type { Operand } from '../containers/operand-types.ts';
import { present } from '../containers/present.ts';
import type { Applied } from '../containers/results/result-types.ts';
import { requireChoice, requireOptions } from '../core/arguments.ts';
import type { RealDType } from '../core/dtype.ts';
import { unexpected } from '../core/errors.ts';
import * as formulas from '../graph/formulas.ts';

/** What a magnitude measures. A tenfold power is 10 dB, and a tenfold amplitude 20 dB. */
export type DecibelScale = 'dBFS' | 'dBVoltage' | 'dBPower';

/**
 * Each magnitude in decibels, and never below `floor` (-100 unless stated). A negative magnitude gives NaN.
 * @example magToDb(abs(samples))
 */
export function magToDb<X extends Operand<RealDType>>(
  x: X,
  options?: { readonly scale?: DecibelScale; readonly floor?: number },
): Applied<'floating', [X]> {
  const { scale, floor = -100 } = requireOptions('magToDb', options, ['scale', 'floor']);
  if (typeof floor !== 'number' || Number.isNaN(floor)) {
    throw unexpected('ARGUMENT', 'magToDb', 'a number for floor', floor);
  }
  return present('magToDb', formulas.magToDb(toNode('magToDb', x), factorOf('magToDb', scale), floor));
}

/** The magnitude of each level in decibels. */
export function dbToMag<X extends Operand<RealDType>>(
  x: X,
  options?: { readonly scale?: DecibelScale },
): Applied<'floating', [X]> {
  const { scale } = requireOptions('dbToMag', options, ['scale']);
  return present('dbToMag', formulas.dbToMag(toNode('dbToMag', x), factorOf('dbToMag', scale)));
}

function factorOf(caller: string, scale: DecibelScale = 'dBFS'): number {
  return requireChoice(caller, 'scale', scale, ['dBFS', 'dBVoltage', 'dBPower']) === 'dBPower' ? 10 : 20;
}
