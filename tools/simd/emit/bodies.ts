import type { Body, Primitive } from '../records/primitive.ts';
import type { Target } from '../records/schema.ts';
import { type Variant, widthsOf } from '../records/selectors.ts';
import { isRegister, spell } from '../records/signature.ts';
import { bodyTemplate } from './interface.ts';
import { groupBy, indent } from './text.ts';

/** A constant expression that is true of exactly these variants, which share a target. */
function condition(variants: readonly Variant[]): string {
  const byStyle = groupBy(variants, ({ width, type }) => `${width} ${type.name}`);
  const styles = [...byStyle.values()].map((group) => ({
    ...group[0],
    test: group[0].other ? ` && kIsAny<U, ${group.map(({ other }) => other?.cpp).join(', ')}>` : '',
  }));
  const rows = [...groupBy(styles, ({ width, test }) => width + test).values()].map((group) => ({
    width: group[0].width,
    test: `kIsAny<T, ${group.map(({ type }) => type.cpp).join(', ')}>${group[0].test}`,
  }));
  const terms = [...groupBy(rows, ({ test }) => test)].map(([test, group]) => {
    if (group.length === widthsOf(variants[0].target).length) return test;
    const widths = group.map(({ width }) => `S::kBits == ${width}`).join(' || ');
    return `${group.length > 1 ? `(${widths})` : widths} && ${test}`;
  });
  return terms.length === 1 ? terms[0] : terms.map((term) => `(${term})`).join(' ||\n    ');
}

function parameterList({ signature }: Primitive, raw: boolean): string[] {
  return signature.parameters.map(({ name, type }) => `[[maybe_unused]] ${spell(type, raw)} ${name}`);
}

function definition(
  primitive: Primitive,
  name: string,
  parameters: string[],
  raw: boolean,
  code: string,
): string {
  return `template <${bodyTemplate(primitive).declared}>
LANEWISE_SIMD_INLINE ${spell(primitive.signature.result, raw)} ${name}(${parameters.join(', ')}) {
  using T [[maybe_unused]] = typename S::Base;
${indent(code)}
}`;
}

/**
 * All bodies of a primitive on one target, as the branches of one template. The compiler only parses a branch
 * until a style uses it, and variants with the same text share theirs.
 */
export function emitBodies(primitive: Primitive, target: Target): string {
  const { name, signature, hasOther } = primitive;
  const compositions: string[] = [];

  const statements = ({ kind, code }: Body): string => {
    if (kind === 'native') return code;
    if (kind === 'emulated') return `// Emulated.\n${code}`;
    const composition = `${name}_${target.name}_${kind}_${compositions.length + 1}`;
    compositions.push(definition(primitive, composition, parameterList(primitive, false), false, code));
    const values = signature.parameters.map(({ name, type }) => (isRegister(type) ? `{${name}}` : name));
    const call = `${composition}<${bodyTemplate(primitive).passed}>(${values.join(', ')})`;
    return `return ${call}${isRegister(signature.result) ? '.raw' : ''};`;
  };

  const bodies = primitive.bodies.filter((body) => body.target === target);
  const branches = [...groupBy(bodies, ({ kind, code }) => kind + code).values()].map(
    (group) => `if constexpr (${condition(group)}) {\n${indent(statements(group[0]))}\n} else `,
  );
  const refusal = `{
  static_assert(kHasBody<S${hasOther ? ', U' : ''}>, "${name} has no body for this ${target.type} style");
  __builtin_unreachable();
}`;
  const parameters = [target.type, ...parameterList(primitive, true)];
  return [
    ...compositions,
    definition(primitive, `${name}_on`, parameters, true, branches.join('') + refusal),
  ].join('\n\n');
}
