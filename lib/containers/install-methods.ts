import { Operable } from './operable.ts';

/** Makes each function a method of every operand, with that operand as its first argument. */
export function installMethods(functions: Readonly<Record<string, (...args: never[]) => unknown>>): void {
  for (const [name, fn] of Object.entries(functions)) {
    // The methods' signatures are generated from the functions', so the arguments are already checked.
    const call = fn as (...args: unknown[]) => unknown;
    const { [name]: method } = {
      [name](this: Operable, ...args: unknown[]): unknown {
        return call(this, ...args);
      },
    };
    Object.defineProperty(Operable.prototype, name, { value: method, writable: true, configurable: true });
  }
}
