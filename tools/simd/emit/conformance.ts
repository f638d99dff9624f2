import type { Library } from '../records/library.ts';
import type { Body, Primitive } from '../records/primitive.ts';
import type { Target } from '../records/schema.ts';
import { spell } from '../records/signature.ts';
import { emitExpectation, testParameters } from './expectations.ts';
import { deducesStyle, namesOther } from './interface.ts';
import { type Files, groupBy, includes, indent, source } from './text.ts';

/** Where the tests go in the output directory. */
export const CONFORMANCE = 'lanewise/conformance';

/** A primitive with its types and template arguments chosen, and the bodies that it has for them. */
interface Test {
  readonly primitive: Primitive;
  readonly label: string;
  /** The template arguments after the first. */
  readonly rest: string;
  readonly bodies: readonly Body[];
}

function testsOf(primitive: Primitive): Test[] {
  const instances = [primitive.signature.extras.map(({ fallback }) => fallback), ...primitive.test.instances];
  const byTypes = groupBy(primitive.bodies, ({ type, other }) => `${type.name} ${other?.name}`);
  return [...byTypes.values()].flatMap((bodies) => {
    const { type, other } = bodies[0];
    return instances.map((values) => ({
      primitive,
      label: `${primitive.name}<${[type.cpp, ...(other ? [other.cpp] : []), ...values].join(', ')}>`,
      rest: [other?.cpp ?? 'void', ...values].join(', '),
      bodies,
    }));
  });
}

/** Calls a primitive as a user would, on operands that are passed and returned as bytes. */
function emitCall(primitive: Primitive): string {
  const { name, signature } = primitive;
  const named = [
    ...(deducesStyle(primitive) ? [] : ['S']),
    ...(namesOther(primitive) ? ['U'] : []),
    ...signature.extras.map((extra) => extra.name),
  ];
  const values = signature.parameters.map(({ type }, index) => `operand<${spell(type)}>(frame, ${index})`);
  const call = `simd::${name}${named.length > 0 ? `<${named.join(', ')}>` : ''}(${values.join(', ')})`;
  return `template <class S, ${testParameters(primitive)}>
void call_${name}([[maybe_unused]] Frame& frame) {
  ${signature.result.form === 'void' ? call : `give(frame, ${call})`};
}`;
}

function suiteSource(library: Library, tests: readonly Test[], target: Target): string {
  const variants = tests.flatMap(({ primitive, rest, bodies }, index) =>
    bodies
      .filter((body) => body.target === target)
      .map(({ type, width }) => {
        const style = `Style<${target.type}, ${type.cpp}, ${width}>`;
        return `{${index}, ${style}::kLanes, call_${primitive.name}<${style}, ${rest}>},`;
      }),
  );
  const fields = `"${target.name}", ${target.masks === 'lanes'}, ${target.fma}, kVariants, ${variants.length}`;
  return source(
    includes(['lanewise/simd.h', 'suite.h']),
    'namespace conformance {\nnamespace {',
    'namespace simd = lanewise::simd;\nusing namespace simd;',
    ...library.primitives.map(emitCall),
    `constexpr Variant kVariants[] = {\n${indent(variants.join('\n'))}\n};`,
    '}  // namespace',
    `extern const Suite k${target.type};\nconst Suite k${target.type} = {${fields}};`,
    '}  // namespace conformance',
  );
}

function expectationsSource(library: Library, tests: readonly Test[]): string {
  const rows = tests.map(({ primitive: { name, expectation, test }, label, rest, bodies }) => {
    const expect = `expect_${name}<${bodies[0].type.cpp}, ${rest}>`;
    return `{"${label}", ${expect}, ${expectation.form === 'lane'}, ${test.arithmetic}},`;
  });
  return source(
    includes(['plain.h']),
    'namespace conformance {\nnamespace {',
    ...library.primitives.map(emitExpectation),
    '}  // namespace',
    `const Test kTests[] = {\n${indent(rows.join('\n'))}\n};`,
    '}  // namespace conformance',
  );
}

/** The list of suites. The build defines WITH_<TARGET> for each that it links. */
function entriesSource(targets: readonly Target[]): string {
  const rows = targets.map(({ name, type, features, architecture }) => {
    // An engine refuses a whole module that has an instruction which it lacks.
    const asked = architecture === 'wasm32' ? [] : features;
    const runs = asked.map((feature) => `__builtin_cpu_supports("${feature}") != 0`).join(' && ') || 'true';
    return `#ifdef WITH_${name.toUpperCase()}\n    {&k${type}, ${runs}},\n#endif`;
  });
  return source(
    includes(['suite.h']),
    'namespace conformance {',
    targets.map(({ type }) => `extern const Suite k${type};`).join('\n'),
    `const Entry* entries() {
  static const Entry kEntries[] = {
${rows.join('\n')}
    {nullptr, false},
  };
  return kEntries;
}`,
    '}  // namespace conformance',
  );
}

/** The targets that have something to test. */
export function testedTargets({ targets, primitives }: Library): Target[] {
  return targets.filter((target) =>
    primitives.some(({ bodies }) => bodies.some((body) => body.target === target)),
  );
}

/** The generated part of the conformance program. Its hand-written part is in test/simd/harness. */
export function emitConformance(library: Library): Files {
  const tests = library.primitives.flatMap(testsOf);
  const targets = testedTargets(library);
  return new Map([
    [`${CONFORMANCE}/expectations.cpp`, expectationsSource(library, tests)],
    [`${CONFORMANCE}/entries.cpp`, entriesSource(targets)],
    ...targets.map((target): [string, string] => [
      `${CONFORMANCE}/${target.name}.cpp`,
      suiteSource(library, tests, target),
    ]),
  ]);
}
