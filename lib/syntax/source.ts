import { isErrorNamed } from '../core/builtins.ts';
import { type ErrorCode, LanewiseError } from '../core/errors.ts';

/** How many characters of a long line are shown on each side of an error. Minified code is one line. */
const CONTEXT = 48;

/** Something in the source that has no translation. Its message is a clause that names the construct. */
export class Untranslatable extends Error {
  /** Its offset in the source, if known. */
  readonly offset: number | undefined;

  constructor(clause: string, offset?: number) {
    super(clause);
    this.offset = offset;
  }
}

/** The error for a construct that has no translation, such as 'a loop'. */
export function unsupported(construct: string, offset?: number): Untranslatable {
  return new Untranslatable(`${construct} cannot be translated`, offset);
}

/** `error` as an `Untranslatable`, if it is one or is a stack overflow. */
export function asUntranslatable(error: unknown): Untranslatable | undefined {
  if (error instanceof Untranslatable) return error;
  const isOverflow = isErrorNamed(error, 'RangeError') && error.message.includes('call stack');
  return isOverflow ? unsupported('source nested so deeply') : undefined;
}

/** A location in source text, formatted for a message. */
export interface SourceLocation {
  /** Such as 'line 1, column 8'. Both count from 1. */
  readonly position: string;
  /** The line, and a caret under it. */
  readonly excerpt: string;
}

/** Where `offset` lies in `text`. */
export function locate(text: string, offset: number): SourceLocation {
  const before = text.slice(0, offset).split(/\r\n?|\n/);
  const left = before[before.length - 1];
  const [right] = text.slice(offset).split(/[\r\n]/, 1);
  const lead = left.length > CONTEXT ? `...${left.slice(-CONTEXT)}` : left;
  const rest = right.length > CONTEXT ? `${right.slice(0, CONTEXT)}...` : right;
  return {
    position: `line ${before.length}, column ${left.length + 1}`,
    excerpt: `  ${lead}${rest}\n  ${lead.replace(/[^\t]/g, ' ')}^`,
  };
}

/** An error that ends with its location, if it has one. */
export function errorAt(
  code: ErrorCode,
  caller: string,
  clause: string,
  location: SourceLocation | undefined,
  options?: ErrorOptions,
): LanewiseError {
  const detail =
    location === undefined ? `${clause}.` : `${clause} (${location.position})\n${location.excerpt}`;
  return new LanewiseError(code, caller, detail, options);
}
