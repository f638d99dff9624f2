import { isInteger } from '../../core/dtype.ts';
import { matrixShape, vectorShape } from '../../core/shape.ts';
import { contiguousLayout, type Resizable } from '../../core/strided.ts';
import type { ReadContext } from '../core/read-context.ts';
import { quote } from '../core/spelling.ts';
import type { TextParser } from '../text/blocks.ts';
import { NumberList } from '../text/number-list.ts';
import { CR, LF, Scanner, wordEnds } from '../text/scanner.ts';

const ENDS_WORD = wordEnds('[](),');

/** A part of the grammar. It yields when it has used up a block, and goes on in the next. */
type Rule<R = void> = Generator<void, R>;

/** Reads `[3](1,2,3)` or `[2,2]((1,2),(3,4))`, in which a complex element is `(re,im)`. */
export class UblasParser implements TextParser<Resizable> {
  readonly breaks = ENDS_WORD;
  private readonly scanner: Scanner;
  private readonly grammar: Rule<Resizable>;
  /** The text has no dtype, so integers are read exactly only when they are asked for. */
  private readonly wantsIntegers: boolean;
  private isComplex = false;
  private hasEnded = false;

  constructor(private readonly context: ReadContext) {
    this.scanner = new Scanner(context, ENDS_WORD);
    this.wantsIntegers = context.dtype !== undefined && isInteger(context.dtype);
    this.grammar = this.array();
  }

  get line(): number {
    return this.scanner.line;
  }

  feed(block: Buffer): void {
    this.scanner.start(block);
    this.grammar.next();
  }

  finish(): Resizable {
    this.hasEnded = true;
    const { done, value } = this.grammar.next();
    if (done) return value;
    throw this.context.broken('the text ends before the array does.', Math.max(1, this.line - 1));
  }

  private *array(): Rule<Resizable> {
    const { context } = this;
    yield* this.expect('[', 'to open the sizes');
    const first = yield* this.size();
    const shape = (yield* this.accept(',')) ? matrixShape(first, yield* this.size()) : vectorShape(first);
    yield* this.expect(']', 'after one or two sizes');
    const { rank, rows, cols } = shape;
    context.requireSize(shape, rows * cols, this.line);

    const values = new NumberList(context, rows * cols, 0);
    if (rank === 2) yield* this.expect('(', 'to open the rows');
    for (let i = 0; i < rows; i++) {
      if (i > 0) yield* this.expect(',', `after ${i} of ${rows} rows`);
      yield* this.row(values, cols);
    }
    if (rank === 2) yield* this.expect(')', `after the ${rows} rows`);

    for (; !this.hasEnded; yield)
      if (this.next() !== '') throw this.scanner.broken(`${this.found()} follows the end of the array.`);
    const { dtype, memory } = values.toVector(
      this.isComplex ? 'complex' : this.wantsIntegers ? 'integer' : 'real',
    );
    return contiguousLayout(dtype, memory, shape, 'row-major');
  }

  private *row(values: NumberList, length: number): Rule {
    const { scanner } = this;
    yield* this.expect('(', 'to open the elements');
    for (let j = 0; j < length; j++) {
      if (j > 0 && this.next() === ',') scanner.at++;
      else if (j > 0) yield* this.expect(',', `after ${j} of ${length} elements`);
      while (this.next() === '') yield;
      if (this.next() === '(') yield* this.complex(values);
      else if (this.wantsIntegers) values.push(scanner.integer('the element'), scanner.remainder);
      else values.push(scanner.real(), 0);
    }
    yield* this.expect(')', `after the ${length} elements`);
  }

  private *complex(values: NumberList): Rule {
    this.isComplex = true;
    this.scanner.at++;
    const re = yield* this.real();
    values.push(re, (yield* this.accept(',')) ? yield* this.real() : 0);
    yield* this.expect(')', 'to close a complex number');
  }

  private *real(): Rule<number> {
    while (this.next() === '') yield;
    return this.scanner.real();
  }

  private *size(): Rule<number> {
    while (this.next() === '') yield;
    const size = this.scanner.integer('a size');
    if (size < 0) throw this.scanner.broken(`a size cannot be ${size}.`);
    return size;
  }

  private *accept(mark: string): Rule<boolean> {
    while (this.next() === '') yield;
    if (this.next() !== mark) return false;
    this.scanner.at++;
    return true;
  }

  private *expect(mark: string, purpose: string): Rule {
    if (!(yield* this.accept(mark)))
      throw this.scanner.broken(`expected "${mark}" ${purpose}, but got ${this.found()}.`);
  }

  /** Moves past white space, and gives the character that follows it, or nothing at the end of the block. */
  private next(): string {
    const { scanner } = this;
    let byte = scanner.peek();
    for (; byte === LF || byte === CR; byte = scanner.peek()) scanner.skipLine();
    return byte < 0 ? '' : String.fromCharCode(byte);
  }

  private found(): string {
    return quote(this.scanner.word() || this.next());
  }
}
