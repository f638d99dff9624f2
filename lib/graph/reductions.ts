import { DTYPES, type DType, dtypeWith, floatingOf, isBigInt, isComplex, isFloat } from '../core/dtype.ts';
import { defaultDType } from '../core/promotion.ts';
import { type Applier, commonShape, commonType, refusal, stepsOf, where } from './apply.ts';
import { cast, toBool, toFloating } from './conversion.ts';
import { constantNode, makeNode, type Node, sizeNode } from './node.ts';
import type { ReducerName } from './opcodes.ts';

/** The public reductions, each written as a formula over the back ends' folds. */
export class Reduction {
  private readonly caller: string;
  private readonly precise: boolean;
  private readonly step: Applier;

  /** With `precise`, sums of float32 are taken in float64 and sums of float64 are compensated. */
  constructor(caller: string, precise = false) {
    this.caller = caller;
    this.precise = precise;
    this.step = stepsOf(caller);
  }

  sum(x: Node): Node {
    if (x.dtype === 'bool') return this.count(x);
    if (isComplex(x.dtype)) {
      return this.step('complex', this.sum(this.step('real', x)), this.sum(this.step('imag', x)));
    }
    if (!isFloat(x.dtype)) return this.integerSum(this.widened(x), x.dtype);
    if (!this.precise) return this.fold('sum', x.dtype, x);
    return this.fold(x.dtype === 'float32' ? 'sum' : 'compensatedSum', 'float64', this.cast(x, 'float64'));
  }

  dot(left: Node, right: Node): Node {
    const { step } = this;
    commonShape(this.caller, [left, right]);
    const dtype = defaultDType(commonType(this.caller, [left, right]));
    const [a, b] = [this.cast(left, dtype), this.cast(right, dtype)];
    if (isComplex(dtype)) return this.sum(step('mul', this.precise ? this.cast(a, 'complex128') : a, b));
    if (!isFloat(dtype)) return this.integerSum(step('mul', this.widened(a), this.widened(b)), dtype);
    if (!this.precise) return this.fold('dot', dtype, a, b);
    if (dtype === 'float32')
      return this.fold('dot', 'float64', this.cast(a, 'float64'), this.cast(b, 'float64'));
    // fma recovers what rounding took from each product. That is NaN beside an infinite product, and unwanted.
    const products = step('mul', a, b);
    const lost = this.fold('sum', dtype, step('fma', a, b, step('neg', products)));
    return step('add', this.sum(products), this.where(step('isFinite', lost), lost, 0));
  }

  mean(x: Node): Node {
    return this.perElement(this.sum(this.floating(x)), sizeNode(x));
  }

  meanSquare(x: Node): Node {
    return this.perElement(this.sumOfSquares(x), sizeNode(x));
  }

  rms(x: Node): Node {
    return this.step('sqrt', this.meanSquare(x));
  }

  /** The corrected two-pass formula: the second term removes the error that is left in the mean. */
  variance(x: Node, ddof: number): Node {
    const { step } = this;
    const values = this.floating(x);
    const deviations = step('sub', values, this.mean(values));
    const bias = step('abs', this.sum(deviations));
    const correction = step('mul', bias, this.perElement(bias, sizeNode(x)));
    const total = step('maximum', step('sub', this.sumOfSquares(deviations), correction), 0);
    return this.perElement(total, step('maximum', step('sub', sizeNode(x), ddof), 0));
  }

  std(x: Node, ddof: number): Node {
    return this.step('sqrt', this.variance(x, ddof));
  }

  cosineSimilarity(a: Node, b: Node): Node {
    const { step } = this;
    for (const { dtype } of [a, b]) if (isComplex(dtype)) throw refusal(this.caller, dtype);
    const dtype = floatingOf(defaultDType(commonType(this.caller, [a, b])));
    const [x, y] = [this.cast(a, dtype), this.cast(b, dtype)];
    const lengths = step('mul', step('sqrt', this.dot(x, x)), step('sqrt', this.dot(y, y)));
    return step('minimum', step('maximum', step('div', this.dot(x, y), lengths), -1), 1);
  }

  extreme(name: 'min' | 'max', x: Node): Node {
    const values = this.ordered(x);
    return this.cast(this.fold(name, values.dtype, values), x.dtype);
  }

  indexOfExtreme(name: 'argmin' | 'argmax', x: Node): Node {
    return this.fold(name, 'float64', this.ordered(x));
  }

  count(x: Node): Node {
    return this.fold('count', 'float64', toBool(this.caller, x));
  }

  indexOfTrue(name: 'first' | 'last', x: Node): Node {
    return this.fold(name, 'float64', toBool(this.caller, x));
  }

  /** Absolute values, unsigned so that the most negative integer has one too. */
  magnitudes(x: Node): Node {
    const { kind, bytes } = DTYPES[x.dtype];
    const unsigned = kind === 'signed' ? dtypeWith('unsigned', bytes) : undefined;
    return unsigned === undefined ? this.step('abs', x) : this.cast(this.step('abs', x), unsigned);
  }

  /** A scalar result typed as the JavaScript value that it becomes, so that it acts alike inside `compile`. */
  asValue(result: Node): Node {
    if (result.dtype === 'bool' || isBigInt(result.dtype)) return result;
    return makeNode('apply', 'cast', isComplex(result.dtype) ? 'complex' : 'number', undefined, [result]);
  }

  private sumOfSquares(x: Node): Node {
    if (isComplex(x.dtype)) {
      return this.step(
        'add',
        this.sumOfSquares(this.step('real', x)),
        this.sumOfSquares(this.step('imag', x)),
      );
    }
    const values = this.floating(x);
    return this.dot(values, values);
  }

  /** The sum of 64-bit terms that came from `source`. Elements that were numbers give a number. */
  private integerSum(terms: Node, source: DType): Node {
    const total = this.fold('sum', terms.dtype, terms);
    return isBigInt(source) ? total : this.cast(total, 'float64');
  }

  /** `total / count`, divided in float64 because float32 cannot hold every count. */
  private perElement(total: Node, count: Node): Node {
    const { step } = this;
    if (!isComplex(total.dtype))
      return this.cast(step('div', this.cast(total, 'float64'), count), total.dtype);
    return step(
      'complex',
      this.perElement(step('real', total), count),
      this.perElement(step('imag', total), count),
    );
  }

  private ordered(x: Node): Node {
    if (isComplex(x.dtype)) throw refusal(this.caller, x.dtype);
    return x.dtype === 'bool' ? this.cast(x, 'uint8') : x;
  }

  private widened(x: Node): Node {
    return this.cast(x, DTYPES[x.dtype].kind === 'unsigned' ? 'uint64' : 'int64');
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

  private fold(name: ReducerName, dtype: DType, ...operands: Node[]): Node {
    return makeNode('reduce', name, dtype, undefined, operands);
  }
}
