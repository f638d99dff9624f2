import { constants } from 'node:buffer';
import type { Matrix } from '../containers/matrix.ts';
import { toArrayNode } from '../containers/operand.ts';
import type { ArrayOperand, MatrixSource } from '../containers/operand-types.ts';
import type { Vector } from '../containers/vector.ts';
import { requireOptions } from '../core/arguments.ts';
import type { DType } from '../core/dtype.ts';
import { LanewiseError, unexpected } from '../core/errors.ts';
import { readStorage } from '../plan/evaluate.ts';
import { createContext, READ_KEYS } from './arguments.ts';
import { convertContent } from './conversion.ts';
import { refuseJson, TEXT_START_BYTES } from './core/foreign.ts';
import type { Loaded, LoadedKinds, ReadOptions } from './core/types.ts';
import { denseOf } from './core/writing.ts';
import { UblasParser } from './ublas/parser.ts';
import { ublasText } from './ublas/write.ts';

/**
 * A vector or a matrix as uBLAS prints it, with digits enough to read back the same.
 *
 * @example
 * formatUblas([[1, 2], [3, 4]]); // '[2,2]((1,2),(3,4))'
 */
export function formatUblas(value: ArrayOperand | MatrixSource): string {
  const caller = 'formatUblas';
  const requireLength = (length: number): void => {
    if (length <= constants.MAX_STRING_LENGTH) return;
    throw new LanewiseError('LIMIT', caller, 'the text is longer than a string can be. Use save.');
  };
  const dense = denseOf(caller, readStorage(caller, toArrayNode(caller, value)));
  // An element takes a digit and a mark at the least.
  requireLength(2 * dense.rows * dense.cols);
  let text = '';
  for (const piece of ublasText(caller, dense)) {
    requireLength(text.length + piece.length);
    text += piece;
  }
  return text;
}

/**
 * Reads uBLAS's text of a vector or a matrix: as float64, or complex128 if any element is `(re,im)`.
 *
 * @example
 * parseUblas('[3](1,2,3)', { as: 'vector', dtype: 'int32' });
 */
export function parseUblas<D extends DType = DType>(
  text: string,
  options?: ReadOptions<D, never>,
): Vector<NoInfer<D>> | Matrix<NoInfer<D>>;
export function parseUblas<
  K extends Exclude<keyof LoadedKinds, 'scalar' | 'record'>,
  D extends DType = DType,
>(text: string, options: ReadOptions<D, K>): LoadedKinds<NoInfer<D>>[NoInfer<K>];
export function parseUblas(text: string, options?: ReadOptions): Loaded {
  const caller = 'parseUblas';
  if (typeof text !== 'string') throw unexpected('ARGUMENT', caller, 'a string', text);
  const [context, conversion] = createContext(caller, caller, requireOptions(caller, options, READ_KEYS));
  refuseJson(context, text.slice(0, TEXT_START_BYTES), text.length <= TEXT_START_BYTES);
  const parser = new UblasParser(context);
  parser.feed(Buffer.from(`${text.replace(/^\ufeff/, '')}\n`));
  return convertContent(context, parser.finish(), conversion);
}
