import type { Primitive } from '../records/primitive.ts';
import { isRegister, type ValueType } from '../records/signature.ts';
import { indent } from './text.ts';

/** The plain C++ type of a lane or scalar, and the type that says how large it is in a register. */
function plainTypes({ form, element }: ValueType): { value: string; lane: string } {
  const lane = element === 'Signed<T>' ? 'Index<T>' : element;
  return { value: form === 'Mask' ? 'bool' : lane, lane };
}

function formOf(type: ValueType): string {
  return `Form::k${isRegister(type) ? type.form : 'Scalar'}`;
}

/** Repeats a statement for each lane, with the named arrays standing for their values in that lane. */
function forEachLane(count: string, arrays: readonly string[], statement: string): string {
  const bound = arrays.map((name) => `[[maybe_unused]] const auto ${name} = ${name}_lanes[i];`);
  return `for (int i = 0; i < ${count}; i++) {\n${indent([...bound, statement].join('\n'))}\n}`;
}

/** Draws every operand. The pointer comes last, because how far it reaches may depend on the others. */
function operands({ signature, test, expectation }: Primitive): string[] {
  const drawn: string[] = [];
  const placed: string[] = [];
  for (const [index, { name, type }] of signature.parameters.entries()) {
    const { value, lane } = plainTypes(type);
    const given = test.given[name];
    const draw = `static_cast<${value}*>(trial.draw(${index}, ${formOf(type)}, kElement<${lane}>))`;
    if (type.form === 'pointer') {
      const place = `trial.place(${index}, kElement<${lane}>, int(${test.touches}), ${test.origin}, ${test.aligned})`;
      placed.push(`[[maybe_unused]] auto* ${name} = static_cast<${value}*>(${place});`);
    } else if (isRegister(type)) {
      drawn.push(`auto* ${name}_lanes = ${draw};`);
      if (given) drawn.push(forEachLane('lanes', [name], `${name}_lanes[i] = ${value}(${given});`));
      if (expectation.form !== 'lane') drawn.push(`const auto* ${name} = ${name}_lanes;`);
    } else {
      drawn.push(`auto& ${name} = *${draw};`);
      if (given) drawn.push(`${name} = ${given};`);
    }
  }
  return [...drawn, ...placed];
}

function outcome({ signature: { result, parameters }, expectation }: Primitive, code: string): string {
  if (result.form === 'void') return code;
  const { value, lane } = plainTypes(result);
  const slot = `static_cast<${value}*>(trial.expect(${formOf(result)}, kElement<${lane}>, sizeof(T)))`;
  if (expectation.form === 'run') return `*${slot} = [&]() -> ${value} {\n${indent(code)}\n}();`;
  const arrays = expectation.form === 'lane' ? parameters.filter(({ type }) => isRegister(type)) : [];
  const names = arrays.map(({ name }) => name);
  return `auto* result = ${slot};\n${forEachLane('trial.result_lanes()', names, `result[i] = ${value}(${code});`)}`;
}

/** The template head that a primitive's test functions share, after their first parameter. */
export function testParameters({ signature }: Primitive): string {
  return ['class U', ...signature.extras.map(({ type, name }) => `${type} ${name}`)].join(', ');
}

/** The function that draws a primitive's operands and computes the expected result in plain C++. */
export function emitExpectation(primitive: Primitive): string {
  const { code } = primitive.expectation;
  const branches = [...new Set(code.values())].map((text) => {
    const types = [...code.keys()].filter((type) => code.get(type) === text).map(({ cpp }) => cpp);
    return `if constexpr (kOneOf<T, ${types.join(', ')}>) {\n${indent(outcome(primitive, text))}\n}`;
  });
  const statements = [
    '[[maybe_unused]] constexpr int bits = 8 * sizeof(T);',
    '[[maybe_unused]] const int lanes = trial.lanes();',
    '[[maybe_unused]] const bool fused = trial.fused();',
    '[[maybe_unused]] Random& random = trial.random();',
    ...operands(primitive),
    ...branches,
  ];
  return `template <class T, ${testParameters(primitive)}>
void expect_${primitive.name}(Trial& trial) {
${indent(statements.join('\n'))}
}`;
}
