import { widthOf } from '../../core/dtype.ts';
import type { Strided } from '../../core/strided.ts';
import { formatNumber } from '../core/spelling.ts';
import { piecesOf } from '../core/writing.ts';

/** uBLAS's text for dense storage, in pieces. */
export function* ublasText(caller: string, dense: Strided): Generator<string> {
  const { rank, rows, cols, dtype } = dense;
  const width = widthOf(dtype);
  yield rank === 1 ? `[${cols}]` : `[${rows},${cols}](`;
  for (let i = 0; cols === 0 && i < rows; i += 4096)
    yield ',()'.repeat(Math.min(4096, rows - i)).slice(i === 0 ? 1 : 0);
  let count = 0;
  for (const piece of piecesOf(caller, dense)) {
    let text = '';
    for (let at = 0; at < piece.length; at += width) {
      if (count > 0) text += ',';
      if (count % cols === 0) text += '(';
      text +=
        width === 1 ? formatNumber(piece[at]) : `(${formatNumber(piece[at])},${formatNumber(piece[at + 1])})`;
      if (++count % cols === 0) text += ')';
    }
    yield text;
  }
  if (rank === 2) yield ')';
}
