import type { Primitive } from '../records/primitive.ts';
import { isRegister, spell } from '../records/signature.ts';

/** The template parameters of a primitive's bodies, as declared and as passed on. */
export function bodyTemplate({ hasOther, signature }: Primitive): { declared: string; passed: string } {
  const all = [
    { type: 'class', name: 'S' },
    ...(hasOther ? [{ type: 'class', name: 'U' }] : []),
    ...signature.extras,
  ];
  return {
    declared: all.map(({ type, name }) => `${type} ${name}`).join(', '),
    passed: all.map(({ name }) => name).join(', '),
  };
}

/** Whether a call's arguments tell the compiler the style. */
export function deducesStyle({ signature }: Primitive): boolean {
  return signature.parameters.some(({ type }) => isRegister(type) && type.element === 'T');
}

/** Whether a caller has to name U. */
export function namesOther({ hasOther, signature }: Primitive): boolean {
  return hasOther && signature.parameters.every(({ type }) => type.element !== 'U');
}

/** What a caller must name comes first, then what has a default, then what is deduced. */
function templateHead(primitive: Primitive): string {
  const named: string[] = [];
  const deduced: string[] = [];
  (deducesStyle(primitive) ? deduced : named).push('class S');
  if (primitive.hasOther) (namesOther(primitive) ? named : deduced).push('class U');
  const extras = primitive.signature.extras.map(
    ({ type, name, fallback }) => `${type} ${name} = ${fallback}`,
  );
  return `template <${[...named, ...extras, ...deduced].join(', ')}>`;
}

function operators({ name, operator, signature }: Primitive): string[] {
  if (!operator) return [];
  const overload = (parameters: string, values: string): string =>
    `template <class S>
LANEWISE_SIMD_INLINE ${spell(signature.result)} operator${operator}(${parameters}) { return ${name}(${values}); }`;
  const operand = spell(signature.parameters[0].type);
  if (signature.parameters.length === 1) return [overload(`${operand} a`, 'a')];
  const plain = overload(`${operand} a, ${operand} b`, 'a, b');
  if (signature.parameters[0].type.form === 'Mask') return [plain];
  return [
    plain,
    overload(`${operand} a, typename S::Base b`, 'a, broadcast<S>(b)'),
    overload(`typename S::Base a, ${operand} b`, 'broadcast<S>(a), b'),
  ];
}

/**
 * The function that users call, and its operators. It finds its body by the tag of the style's target, through
 * argument-dependent lookup, so it needs to know no target.
 */
export function emitInterface(primitive: Primitive): string {
  const { name, doc, signature } = primitive;
  const parameters = signature.parameters.map(({ name, type }) => `${spell(type)} ${name}`);
  const values = signature.parameters.map(({ name, type }) => (isRegister(type) ? `${name}.raw` : name));
  const call = `${name}_on<${bodyTemplate(primitive).passed}>(${['typename S::Target{}', ...values].join(', ')})`;
  const declaration = `/// ${doc}
${templateHead(primitive)}
LANEWISE_SIMD_INLINE ${spell(signature.result)} ${name}(${parameters.join(', ')}) {
  return ${isRegister(signature.result) ? `{${call}}` : call};
}`;
  return [declaration, ...operators(primitive)].join('\n');
}
