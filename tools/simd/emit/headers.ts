import { BASE_TYPES } from '../records/base-types.ts';
import type { Library } from '../records/library.ts';
import type { Primitive } from '../records/primitive.ts';
import type { Target } from '../records/schema.ts';
import { widthsOf } from '../records/selectors.ts';
import { calledBy } from '../records/subset.ts';
import { emitBodies } from './bodies.ts';
import { emitInterface } from './interface.ts';
import { type Files, header, includes, inNamespace } from './text.ts';

/** Headers name those above them from here, since the file system of @yowasp/clang has no `..`. */
const ROOT = 'lanewise/simd';

/** The macro that is defined where the compiler's flags allow a target. */
function macroOf(target: Target): string {
  return `LANEWISE_SIMD_${target.name.toUpperCase()}`;
}

function targetHeader(library: Library, target: Target): string {
  const tag = `struct ${target.type} {
  static constexpr const char* kName = "${target.name}";
  static constexpr int kWidest = ${Math.max(...widthsOf(target))};
  static constexpr int kRegisters = ${target.registers};
  static constexpr bool kHasFma = ${target.fma};
};`;
  const registers = widthsOf(target).flatMap((width) =>
    BASE_TYPES.map((type) => {
      const { register, mask } = library.rawTypes({ target, width, type });
      const members = `using Vector = ${register}; using Mask = ${mask};`;
      return `template <> struct Registers<${target.type}, ${type.cpp}, ${width}> { ${members} };`;
    }),
  );
  const isShared = (file: string): boolean => !library.targets.some(({ support }) => support.includes(file));
  const support = [...[...library.support.keys()].filter(isShared), ...target.support];
  return header(
    target.doc,
    `#if ${target.condition ?? 1}\n#define ${macroOf(target)} 1`,
    target.includes.map((file) => `#include <${file}>`).join('\n'),
    includes(support.map((file) => `${ROOT}/support/${file}`)),
    inNamespace([tag, registers.join('\n')]),
    '#endif',
  );
}

function bodiesHeader(library: Library, members: readonly Primitive[], target: Target): string {
  const bodies = members.flatMap((member) => member.bodies).filter((body) => body.target === target);
  const classes = new Set(
    [...members, ...calledBy(bodies, library.primitives)].map(({ className }) => className),
  );
  return header(
    `The bodies of the ${members[0].className} class for ${target.type}.`,
    includes(['target.h']),
    `#ifdef ${macroOf(target)}`,
    includes([...classes].map((name) => `${ROOT}/${name}.h`)),
    inNamespace(members.map((member) => emitBodies(member, target))),
    '#endif',
  );
}

/** Includes a target's bodies only where it exists, so that a change to them rebuilds no other target's code. */
function includeBodies(target: Target, className: string): string {
  const [declaration, bodies] = ['target', className].map((file) => includes([`${target.name}/${file}.h`]));
  return [declaration, `#ifdef ${macroOf(target)}`, bodies, '#endif'].join('\n');
}

/** The header of the class with which a class's operators broadcast their constants, if that is another. */
function operandHeaders({ primitives }: Library, members: readonly Primitive[]): string[] {
  const broadcast = primitives.find(({ name }) => name === 'broadcast');
  const isNeeded = broadcast && !members.includes(broadcast) && members.some(({ operator }) => operator);
  return isNeeded ? [`${broadcast.className}.h`] : [];
}

function umbrella({ classes, targets }: Library): string {
  const visits = targets
    .filter(({ incomplete }) => !incomplete)
    .flatMap((target) => [
      `#ifdef ${macroOf(target)}`,
      ...widthsOf(target).map((width) => `  visit(Style<${target.type}, T, ${width}>{});`),
      '#endif',
    ]);
  const forEachStyle = `/// Calls visit with each style of T that the compiler's flags allow.
template <class T, class Visit>
void for_each_style([[maybe_unused]] Visit visit) {
${visits.join('\n')}
}`;
  return header(
    "The SIMD primitives, for each target that the compiler's flags allow.",
    includes(classes.map(({ name }) => `simd/${name}.h`)),
    inNamespace([forEachStyle]),
  );
}

/** The umbrella, a header for each class and each target, and one of bodies for each pair of them. */
export function emitHeaders(library: Library): Files {
  const files: Files = new Map();
  files.set('lanewise/simd.h', umbrella(library));
  for (const [file, text] of library.support) files.set(`lanewise/simd/support/${file}`, text);
  for (const target of library.targets) {
    files.set(`lanewise/simd/${target.name}/target.h`, targetHeader(library, target));
  }
  for (const { name, doc } of library.classes) {
    const members = library.primitives.filter(({ className }) => className === name);
    const others = operandHeaders(library, members);
    const declarations = [
      includes([`${ROOT}/support/style.h`, ...others.map((file) => `${ROOT}/${file}`)]),
      inNamespace(members.map(emitInterface)),
    ];
    files.set(`lanewise/simd/interface/${name}.h`, header(doc, ...declarations));
    // Bodies call across classes in both directions, so a class is declared before any body is included.
    const parts = [
      includes([`interface/${name}.h`, ...others]),
      ...library.targets.map((target) => includeBodies(target, name)),
    ];
    files.set(`lanewise/simd/${name}.h`, header(doc, ...parts));
    for (const target of library.targets) {
      files.set(`lanewise/simd/${target.name}/${name}.h`, bodiesHeader(library, members, target));
    }
  }
  return files;
}
