/** What kind of mistake a {@link LanewiseError} reports. */
export type ErrorCode =
  | 'ARGUMENT'
  | 'SHAPE'
  | 'DTYPE'
  | 'BOUNDS'
  | 'DETACHED'
  | 'STRUCTURE'
  | 'SINGULAR'
  | 'NOT_POSITIVE_DEFINITE'
  | 'SYNTAX'
  | 'FORMAT'
  | 'LIMIT'
  | 'BACKEND';

/** The one error that Lanewise throws. The call that threw it has changed nothing. */
export class LanewiseError extends Error {
  /** It tells this error from others where `instanceof` cannot, as with two copies of the package. */
  override readonly name = 'LanewiseError';
  /** The kind of mistake. Codes are stable; messages may be reworded. */
  readonly code: ErrorCode;

  constructor(code: ErrorCode, operation: string, detail: string, options?: ErrorOptions) {
    super(`${operation}: ${detail}`, options);
    this.code = code;
  }
}

/** A short description of any value for a message. It calls none of the value's methods. */
export function describe(value: unknown): string {
  switch (typeof value) {
    case 'string':
      return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}...` : value);
    case 'bigint':
      return `${value}n`;
    case 'function':
      return 'a function';
    case 'object': {
      if (value === null) return 'null';
      const name: unknown = Object.getPrototypeOf(value)?.constructor?.name;
      if (typeof name !== 'string' || name === 'Object' || name === '') return 'an object';
      return `${/^[AEIO]/.test(name) ? 'an' : 'a'} ${name}`;
    }
    default:
      return String(value);
  }
}

/** The error for a call of a constructor that is not public, which plain JavaScript can reach. */
export function notConstructible(
  className: string,
  factories = `${className}.from or ${className}.zeros`,
): LanewiseError {
  const detail = `this constructor is not public. Use ${factories}.`;
  return new LanewiseError('ARGUMENT', `new ${className}`, detail);
}

/** The error for a value that is not what `operation` takes. */
export function unexpected(
  code: ErrorCode,
  operation: string,
  expectation: string,
  value: unknown,
  hint?: string,
): LanewiseError {
  const detail = `expected ${expectation}, but got ${describe(value)}.`;
  return new LanewiseError(code, operation, hint === undefined ? detail : `${detail} ${hint}`);
}
