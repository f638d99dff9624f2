import {
  computedAs,
  DTYPES,
  type DType,
  dtypeWith,
  floatingOf,
  isBigInt,
  isComplex,
  isFloat,
  realOf,
  widestOf,
} from '../core/dtype.ts';
import { defaultDType } from '../core/promotion.ts';
import { type Applier, applier, commonShape, commonType, unsupportedDType, where } from './apply.ts';
import { cast, toBool, toFloating } from './conversion.ts';
import { constantNode, makeNode, type Node, sizeNode } from './node.ts';
import type { ReducerName } from './reducers.ts';
import { TYPINGS } from './typing.ts';

/** Which elements a reduction combines: all of them, or those along an axis. */
export interface Scope {
  reduce(name: ReducerName, dtype: DType, operands: readonly Node[]): Node;
  /** The largest of floats that are not negative, or 0 where it turns out that there are none. */
  peak(caller: string, x: Node): Node;
  /** How many elements of `x` go into each element of `reduced`. */
  count(x: Node, reduced: Node): Node;
  /** `reduced`, made to stand beside the elements of `x` that it came from. */
  spread(reduced: Node, x: Node): Node;
}

/** A float64 sum of squares within these has lost nothing to overflow or underflow. */
export const SAFE_SQUARES = { low: 2 ** -900, high: 2 ** 900 } as const;

/** The scope of a reduction to one value. */
export const EVERYTHING: Scope = {
  reduce: (name, dtype, operands) => makeNode('reduce', name, dtype, undefined, operands),
  peak(caller, x) {
    const size = sizeNode(x);
    // An extreme that has its size for a second operand is not refused for having no elements.
    return where(caller, size, makeNode('reduce', 'max', x.dtype, undefined, [x, size]), constantNode(0));
  },
  count: (x) => sizeNode(x),
  spread: (reduced) => reduced,
};

/** The public reductions, each written as a formula over the reducers. */
export class Reduction {
  private readonly caller: string;
  private readonly precise: boolean;
  private readonly scope: Scope;
  private readonly op: Applier;

  /** With `precise`, sums of float32 are taken in float64 and sums of float64 are compensated. */
  constructor(caller: string, precise = false, scope = EVERYTHING) {
    this.caller = caller;
    this.precise = precise;
    this.scope = scope;
    this.op = applier(caller);
  }

  /** One reducer over operands of a dtype that it takes. `dtype` is that of its result. */
  reduce(name: ReducerName, dtype: DType, ...operands: Node[]): Node {
    return this.scope.reduce(name, dtype, operands);
  }

  sum(operand: Node): Node {
    const x = this.cast(operand, computedAs(operand.dtype));
    if (x.dtype === 'bool') return this.integerSum(this.count(x), x.dtype);
    if (isComplex(x.dtype)) {
      return this.op('complex', this.sum(this.op('real', x)), this.sum(this.op('imag', x)));
    }
    if (!isFloat(x.dtype)) return this.integerSum(this.wideSum(this.widened(x)), x.dtype);
    if (!this.precise) return this.reduce('sum', x.dtype, x);
    if (x.dtype === 'float64') return this.reduce('compensatedSum', x.dtype, x);
    return this.narrowed(this.reduce('sum', 'float64', this.widened(x)), x.dtype);
  }

  dot(left: Node, right: Node): Node {
    const { op } = this;
    commonShape(this.caller, [left, right]);
    const dtype = computedAs(defaultDType(commonType(this.caller, [left, right])));
    const [a, b] = [this.cast(left, dtype), this.cast(right, dtype)];
    const isNarrow = dtype !== widestOf(dtype);
    if (isComplex(dtype) && isNarrow && this.precise)
      return this.narrowed(this.dot(this.widened(a), b), dtype);
    if (isComplex(dtype)) return this.sum(op('mul', a, b));
    if (!isFloat(dtype))
      return this.integerSum(this.wideSum(op('mul', this.widened(a), this.widened(b))), dtype);
    if (!this.precise) return this.reduce('dot', dtype, a, b);
    if (isNarrow)
      return this.narrowed(this.reduce('dot', 'float64', this.widened(a), this.widened(b)), dtype);
    // fma recovers what rounding took from each product. That is NaN beside an infinite product, and unwanted.
    const products = op('mul', a, b);
    const lost = this.reduce('sum', dtype, op('fma', a, b, op('neg', products)));
    return op('add', this.sum(products), this.where(op('isFinite', lost), lost, 0));
  }

  mean(x: Node): Node {
    return this.perElement(this.sum(this.floating(x)), x);
  }

  meanSquare(x: Node): Node {
    return this.perElement(this.sumOfSquares(x), x);
  }

  rms(x: Node): Node {
    return this.op('sqrt', this.meanSquare(x));
  }

  /** The corrected two-pass formula: the second term removes the error that is left in the mean. */
  variance(x: Node, ddof: number): Node {
    const { op } = this;
    const values = this.floating(x);
    const deviations = op('sub', values, this.scope.spread(this.mean(values), x));
    const bias = op('abs', this.sum(deviations));
    const correction = op('mul', bias, this.perElement(bias, x));
    const total = op('maximum', op('sub', this.sumOfSquares(deviations), correction), 0);
    return this.perElement(total, x, ddof);
  }

  std(x: Node, ddof: number): Node {
    return this.op('sqrt', this.variance(x, ddof));
  }

  cosineSimilarity(a: Node, b: Node): Node {
    const { op } = this;
    for (const { dtype } of [a, b]) if (isComplex(dtype)) throw unsupportedDType(this.caller, dtype);
    const dtype = floatingOf(defaultDType(commonType(this.caller, [a, b])));
    const [x, y] = [this.cast(a, dtype), this.cast(b, dtype)];
    const lengths = op('mul', op('sqrt', this.dot(x, x)), op('sqrt', this.dot(y, y)));
    return op('minimum', op('maximum', op('div', this.dot(x, y), lengths), -1), 1);
  }

  /** The root of the sum of squares, which neither overflows nor underflows on the way. */
  norm2(x: Node): Node {
    const { op } = this;
    const values = this.floating(x);
    if (values.dtype !== widestOf(values.dtype))
      return this.cast(op('sqrt', this.sumOfSquares(this.widened(values))), realOf(values.dtype));
    // A first sum shows whether the squares are in range. Scaling by a power of two is exact.
    const plain = this.sumOfSquares(values);
    const up = where(this.caller, op('lt', plain, SAFE_SQUARES.low), constantNode(2 ** 600), constantNode(1));
    const scale = where(this.caller, op('gt', plain, SAFE_SQUARES.high), constantNode(2 ** -600), up);
    const parts = isComplex(values.dtype) ? [op('real', values), op('imag', values)] : [values];
    const sums = parts.map((part) => this.sumOfSquares(op('mul', part, this.scope.spread(scale, x))));
    return op(
      'div',
      op(
        'sqrt',
        sums.reduce((a, b) => op('add', a, b)),
      ),
      scale,
    );
  }

  extreme(name: 'min' | 'max', x: Node): Node {
    const values = this.ordered(x);
    return this.cast(this.reduce(name, values.dtype, values), x.dtype);
  }

  /** As `Scope.peak`. */
  peak(x: Node): Node {
    return this.scope.peak(this.caller, x);
  }

  indexOfExtreme(name: 'argmin' | 'argmax', x: Node): Node {
    return this.reduce(name, 'float64', this.ordered(x));
  }

  count(x: Node): Node {
    return this.reduce('count', 'float64', toBool(this.caller, x));
  }

  indexOfTrue(name: 'first' | 'last', x: Node): Node {
    return this.reduce(name, 'float64', toBool(this.caller, x));
  }

  /** Absolute values, unsigned so that the most negative integer has one too. */
  magnitudes(x: Node): Node {
    const { kind, bytes } = DTYPES[x.dtype];
    const unsigned = kind === 'signed' ? dtypeWith('unsigned', bytes) : undefined;
    return unsigned === undefined ? this.op('abs', x) : this.cast(this.op('abs', x), unsigned);
  }

  /** A scalar result typed as the JavaScript value that it becomes, so that it acts alike inside `compile`. */
  asValue(result: Node): Node {
    if (result.shape !== undefined || result.dtype === 'bool' || isBigInt(result.dtype)) return result;
    return makeNode('apply', 'cast', isComplex(result.dtype) ? 'complex' : 'number', undefined, [result]);
  }

  sumOfSquares(x: Node): Node {
    if (isComplex(x.dtype)) {
      return this.op('add', this.sumOfSquares(this.op('real', x)), this.sumOfSquares(this.op('imag', x)));
    }
    const values = this.floating(x);
    return this.dot(values, values);
  }

  /** A wide total of terms of `dtype`. A number can keep its digits, but an array keeps its operand's dtype. */
  private narrowed(total: Node, dtype: DType): Node {
    return total.shape === undefined ? total : this.cast(total, dtype);
  }

  private wideSum(terms: Node): Node {
    return this.reduce('sum', terms.dtype, terms);
  }

  /** A total of integers that came from `source`. As a scalar it is a number if they were numbers. */
  private integerSum(total: Node, source: DType): Node {
    if (total.shape !== undefined) return source === 'bool' ? this.cast(total, 'int64') : total;
    return isBigInt(source) ? total : this.cast(total, 'float64');
  }

  /** `total` over the number of elements of `x` in it, less `ddof`. Float32 cannot hold every count. */
  private perElement(total: Node, x: Node, ddof = 0): Node {
    const { op } = this;
    if (isComplex(total.dtype)) {
      return op('complex', this.perElement(op('real', total), x), this.perElement(op('imag', total), x));
    }
    const count = this.scope.count(x, total);
    const divisor = ddof === 0 ? count : op('maximum', op('sub', count, ddof), 0);
    return this.cast(op('div', this.cast(total, 'float64'), divisor), total.dtype);
  }

  private ordered(x: Node): Node {
    if (isComplex(x.dtype)) throw unsupportedDType(this.caller, x.dtype);
    return this.cast(x, TYPINGS.comparison.compute(x.dtype));
  }

  private widened(x: Node): Node {
    return this.cast(x, widestOf(x.dtype));
  }

  private floating(x: Node): Node {
    return toFloating(this.caller, x);
  }

  private cast(x: Node, dtype: DType): Node {
    return cast(this.caller, x, dtype);
  }

  private where(condition: Node, yes: Node, no: number): Node {
    return where(this.caller, condition, yes, constantNode(no));
  }
}
