// Tests for built-in classes that hold across realms. Under jest and node:vm this code has its own `Error`, `Map` and
// the rest, while Node's modules and the caller may use those of another realm, so `instanceof` gives false.
export { isFloat32Array, isFloat64Array, isMap, isPromise, isSharedArrayBuffer } from 'node:util/types';

/** Whether `value` is an error. A DOMException is one. */
export function isError(value: unknown): value is Error {
  return typeof memberOf(value, 'name') === 'string' && typeof memberOf(value, 'message') === 'string';
}

/** Whether `value` is an error of the built-in class `name`. */
export function isErrorNamed(
  value: unknown,
  name: 'RangeError' | 'ReferenceError' | 'SyntaxError' | 'TypeError',
): value is Error {
  return isError(value) && value.name === name;
}

/** The `code` of an error, such as 'ENOENT', or undefined if `value` has none. */
export function errorCode(value: unknown): string | undefined {
  const code = memberOf(value, 'code');
  return typeof code === 'string' && isError(value) ? code : undefined;
}

/** The message of an error, or the text of anything else that was thrown. */
export function messageOf(thrown: unknown): string {
  return isError(thrown) ? thrown.message : String(thrown);
}

/** Whether `value` is the class `Map` itself. */
export function isMapClass(value: unknown): boolean {
  return typeof value === 'function' && sourceOf(value) === sourceOf(Map);
}

/** The source of a function, whatever its own `toString` says. That of a built-in one is the same in every realm. */
export function sourceOf(fn: object): string {
  return Function.prototype.toString.call(fn);
}

/** Whether `value` is a URL. Give Node its `href`, since it may be jsdom's. */
export function isURL(value: unknown): value is URL {
  return memberOf(value, Symbol.toStringTag) === 'URL' && typeof memberOf(value, 'href') === 'string';
}

/** Whether `value` is an AbortSignal. One of an older jsdom lacks `throwIfAborted`. */
export function isAbortSignal(value: unknown): value is AbortSignal {
  return (
    typeof memberOf(value, 'aborted') === 'boolean' &&
    typeof memberOf(value, 'addEventListener') === 'function'
  );
}

function memberOf(value: unknown, key: PropertyKey): unknown {
  return typeof value === 'object' && value !== null ? Reflect.get(value, key) : undefined;
}
