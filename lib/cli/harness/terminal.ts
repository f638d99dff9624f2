import { clearLine, cursorTo } from 'node:readline';

/** Control characters, and those that break a line or change its direction. */
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;
const BAR_WIDTH = 24;

/** Spells out, as JSON would, each character that a terminal would interpret instead of showing. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function clearProgress(): void {
  if (!showsProgress()) return;
  cursorTo(process.stderr, 0);
  clearLine(process.stderr, 0);
}

function showsProgress(): boolean {
  return process.stderr.isTTY && process.env.TERM !== 'dumb';
}

/** Writes lines, with control characters escaped, in place of the progress bar. */
export function print(text: string, stream: NodeJS.WriteStream = process.stdout): void {
  clearProgress();
  stream.write(`${text.split('\n').map(printable).join('\n')}\n`);
}

/** Draws a bar that is `share` full on standard error, if that is a terminal. It lasts until the next output. */
export function showProgress(share: number, label: string): void {
  if (!showsProgress()) return;
  const bar = '#'.repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '.');
  // A line that wraps cannot be erased, and only ASCII has a known width.
  const line = `[${bar}] ${String(Math.floor(share * 100)).padStart(3)}% ${label.replace(/[^ -~]/g, '?')}`;
  clearProgress();
  process.stderr.write(line.slice(0, (process.stderr.columns || 80) - 1));
}

/** Makes Ctrl-C, SIGTERM and a closed pipe end the program without a stack trace, as a shell expects. */
export function endQuietly(): void {
  process.on('exit', clearProgress);
  process.on('SIGINT', () => process.exit(130));
  process.on('SIGTERM', () => process.exit(143));
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code === 'EPIPE') process.exit(141);
      if (stream === process.stdout) print(`Cannot write the output: ${error.message}`, process.stderr);
      process.exit(1);
    });
  }
}
