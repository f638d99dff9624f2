import type { YamlLocation } from './yaml-file.ts';

/** The type of a parameter or a result. */
export interface ValueType {
  readonly form: 'Vec' | 'Mask' | 'pointer' | 'scalar' | 'void';
  /** The C++ type of a lane, of what is pointed to, or of the scalar, in terms of T and U. */
  readonly element: string;
  readonly isConst: boolean;
}

/** A primitive's interface. */
export interface Signature {
  /** Template parameters beyond the style and U. */
  readonly extras: readonly { name: string; type: string; fallback: string }[];
  readonly parameters: readonly { name: string; type: ValueType }[];
  readonly result: ValueType;
}

const TYPES =
  'Vec, Mask, Vec<U>, Vec<Signed>, Vec<float>, T, const T*, U*, int, size_t, uint64_t, bool or void';

function parseType(text: string, location: YamlLocation): ValueType {
  const register = /^(Vec|Mask)(?:<(U|Signed|float|double)>)?$/.exec(text);
  if (register) {
    const element = register[2] === 'Signed' ? 'Signed<T>' : (register[2] ?? 'T');
    return { form: register[1] === 'Vec' ? 'Vec' : 'Mask', element, isConst: false };
  }
  const pointer = /^(const )?([TU])\*$/.exec(text);
  if (pointer) return { form: 'pointer', element: pointer[2], isConst: pointer[1] !== undefined };
  if (!/^(T|int|size_t|uint64_t|bool|void)$/.test(text)) {
    location.fail(`unknown type "${text}": expected one like ${TYPES}`);
  }
  return { form: text === 'void' ? 'void' : 'scalar', element: text, isConst: false };
}

/** Parses a signature such as `<int Block = 1>(a: Vec, n: int) -> Vec`. */
export function parseSignature(text: string, location: YamlLocation): Signature {
  const match = (pattern: RegExp, part: string, example: string): string[] =>
    pattern.exec(part.trim())?.slice(1) ??
    location.fail(`cannot read "${part.trim()}": expected the form ${example}`);
  const items = (list = ''): string[] => (list === '' ? [] : list.split(','));

  const [extras, parameters, result] = match(/^(?:<(.+?)>)?\((.*)\) -> (.+)$/, text, '(a: Vec) -> Vec');
  return {
    extras: items(extras).map((item) => {
      const [type, name, fallback] = match(/^(int|bool) ([A-Z]\w+) = (\w+)$/, item, 'int Block = 1');
      return { name, type, fallback };
    }),
    parameters: items(parameters).map((item) => {
      const [name, type] = match(/^([a-z]\w*): (.+)$/, item, 'a: Vec');
      return { name, type: parseType(type, location) };
    }),
    result: parseType(result, location),
  };
}

/** Whether values of this type are structs around a raw register. */
export function isRegister(type: ValueType): boolean {
  return type.form === 'Vec' || type.form === 'Mask';
}

/** The C++ spelling of a type inside a template over S, or of the raw type that it wraps. */
export function spell(type: ValueType, raw = false): string {
  if (!isRegister(type)) {
    const element = type.element === 'T' ? 'typename S::Base' : type.element;
    return type.form === 'pointer' ? `${type.isConst ? 'const ' : ''}${element}*` : element;
  }
  const style = { T: 'S', 'Signed<T>': 'SignedOf<S>' }[type.element] ?? `Rebind<S, ${type.element}>`;
  return raw ? `typename ${style}::Raw${type.form === 'Vec' ? 'Vector' : 'Mask'}` : `${type.form}<${style}>`;
}
