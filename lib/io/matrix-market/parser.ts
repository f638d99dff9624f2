import type { Order } from '../../core/shape.ts';
import type { Elements, ReadContext } from '../core/read-context.ts';
import { quote } from '../core/spelling.ts';
import type { TextParser } from '../text/blocks.ts';
import { byteSet, CR, LF, Scanner, wordEnds } from '../text/scanner.ts';
import { Body, isDataEnd, PERCENT } from './body.ts';
import { BANNER, type Banner, parseBanner, parseSizes } from './header.ts';

const ENDS_WORD = wordEnds('');
const ENDS_LINE = byteSet('\r\n');

/** Reads a Matrix Market file in blocks of whole lines. */
export class MatrixMarketParser implements TextParser<Elements> {
  readonly breaks = ENDS_LINE;
  private readonly scanner: Scanner;
  private banner: Banner | undefined;
  private body: Body | undefined;

  /** `fileSize` is 0 if it is not known. Coordinates are sorted into `order`. */
  constructor(
    private readonly context: ReadContext,
    private readonly fileSize: number,
    private readonly order: Order,
  ) {
    this.scanner = new Scanner(context, ENDS_WORD);
  }

  get line(): number {
    return this.scanner.line;
  }

  feed(block: Buffer): void {
    const { scanner } = this;
    scanner.start(block);
    while (this.body === undefined && scanner.at < block.length) this.readHeaderLine();
    this.body?.readLines();
  }

  /** A comment may be of any length. */
  abridge(start: Buffer): Buffer | undefined {
    const isComment = this.banner !== undefined && /^[ \t]*%/.test(start.toString('latin1', 0, 256));
    return isComment ? Buffer.of(PERCENT) : undefined;
  }

  finish(): Elements {
    if (this.body !== undefined) return this.body.finish(this.order);
    const missing = this.banner === undefined ? 'a %%MatrixMarket banner' : 'its size line';
    throw this.context.broken(`the file ends without ${missing}.`, Math.max(1, this.line - 1));
  }

  private readHeaderLine(): void {
    const { context, scanner, banner, line } = this;
    if (banner === undefined) {
      const { bytes } = scanner;
      const first = scanner.peek();
      const start = scanner.at;
      scanner.skipLine();
      if (first === LF || first === CR) return;
      const text = bytes.toString('utf8', start, scanner.at).trim();
      if (BANNER.test(text)) this.banner = parseBanner(context, text, line);
      else if (first !== PERCENT || /^%%.*\b(coordinate|array)\b/i.test(text.slice(0, 200))) {
        const expectation = 'a %%MatrixMarket banner, or the option skipRows for a table under % lines';
        throw context.broken(`expected ${expectation}, but got ${quote(text)}.`, line);
      }
      return;
    }
    const words: string[] = [];
    while (!isDataEnd(scanner.peek())) words.push(scanner.word());
    scanner.skipLine();
    if (words.length > 0)
      this.body = new Body(context, scanner, parseSizes(context, banner, words, line), this.fileSize);
  }
}
