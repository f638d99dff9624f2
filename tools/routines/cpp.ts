// The C++ that follows from the records: the bodies' declarations, and the code that checks a call and runs its body.
import { DTYPE_NAMES } from '../../lib/core/dtype.ts';
import { capitalised, snakeCase } from '../operations/names.ts';
import type { Implemented } from './bodies.ts';
import { frameOf, type Placed } from './frame.ts';
import { isList, type List, type Parameter, type Routine } from './records.ts';

const RESULT_TYPES = { integer: 'int64_t', number: 'double' };

/** The expression that each letter of a record stands for, from the first operand that has it. */
type Bindings = Map<string, string>;

const argumentsOf = ({ name }: Routine): string => `${capitalised(name)}Arguments`;
const bodyOf = ({ name }: Routine): string => `run_${snakeCase(name)}`;

function resultOf({ name, results }: Routine): string {
  const types = Object.values(results);
  return types.length > 1 ? `${capitalised(name)}Results` : (RESULT_TYPES[types[0]] ?? 'void');
}

function struct(name: string, members: readonly string[]): string {
  return `struct ${name} {\n${members.map((member) => `  ${member};\n`).join('')}};\n`;
}

/** The members of a routine's struct of arguments, as pairs of a name and a declaration. */
function membersOf(routine: Implemented): [name: string, declaration: string][] {
  const plain = (type: string, name: string): [string, string] => [name, `${type} ${name}`];
  const members = routine.parameters.flatMap((each): [string, string][] => {
    const name = snakeCase(each.name);
    if (!isList(each)) return [plain(each.kind.cpp, name)];
    return [[name, `${each.list}Arguments ${name}[${each.most}]`], plain('size_t', `${name}_count`)];
  });
  if (routine.workspace !== undefined) members.push(plain('void*', 'workspace'));
  return routine.isKernel ? [...members, plain('int', 'threads')] : members;
}

function typesOf(routine: Implemented): string {
  const enumeration = ({ kind, choices, isOptional }: Parameter): string => {
    const names = [...(isOptional ? ['none'] : []), ...choices].map((name) => `k${capitalised(name)}`);
    return choices.length > 0 ? `enum class ${kind.cpp} : uint8_t { ${names.join(', ')} };\n` : '';
  };
  const item = ({ list, of }: List): string =>
    of.map(enumeration).join('') +
    struct(
      `${list}Arguments`,
      of.map(({ name, kind }) => `${kind.cpp} ${snakeCase(name)}`),
    );
  const results = Object.entries(routine.results).map(
    ([name, type]) => `${RESULT_TYPES[type]} ${snakeCase(name)}`,
  );
  return [
    ...routine.parameters.map((each) => (isList(each) ? item(each) : enumeration(each))),
    results.length > 1 ? struct(resultOf(routine), results) : '',
    routine.doc.trim().replace(/^/gm, '/// ').concat('\n'),
    struct(
      argumentsOf(routine),
      membersOf(routine).map(([, declaration]) => declaration),
    ),
  ].join('');
}

/** The header that the bodies of one file of records include. */
export function familyHeader(routines: readonly Implemented[]): string {
  const declarations = (isKernel: boolean, more: string): string =>
    routines
      .filter((routine) => routine.isKernel === isKernel)
      .map(
        (routine) =>
          `${resultOf(routine)} ${bodyOf(routine)}(const ${argumentsOf(routine)}& arguments${more});\n`,
      )
      .join('');
  return `#pragma once

#include "kernels/routine_arguments.h"

namespace lanewise {

${routines.map(typesOf).join('\n')}
${declarations(false, ', const Context& context')}
#if defined(LANEWISE_NAMESPACE)
namespace LANEWISE_NAMESPACE {
${declarations(true, '')}}
#endif

}  // namespace lanewise
`;
}

/** Every family's header, and the table through which shared code reaches a target's bodies. */
export function kernelBodies(routines: readonly Implemented[]): string {
  const families = [...new Set(routines.map(({ family }) => family))];
  const kernels = routines.filter(({ isKernel }) => isKernel);
  const pointers = kernels.map((each) => `${resultOf(each)} (*${bodyOf(each)})(const ${argumentsOf(each)}&)`);
  return `#pragma once

${families.map((family) => `#include "lanewise/routines/${family}.h"\n`).join('')}
namespace lanewise {

${struct('KernelBodies', pointers)}
#define LANEWISE_KERNEL_BODIES {${kernels.map(bodyOf).join(', ')}}

}  // namespace lanewise
`;
}

/** The sizes that suit every routine. */
export function limits(routines: readonly Routine[]): string {
  const most = Math.max(...routines.map((routine) => frameOf(routine).operands));
  return `#pragma once\n\n#include <stddef.h>\n\nnamespace lanewise {\nconstexpr size_t kMaxRoutineOperands = ${most};\n}\n`;
}

/** The statements that read one parameter into `variable` and check it against those before it. */
function readAndCheck(
  routine: Routine,
  parameter: Placed,
  variable: string,
  shown: string,
  known: Bindings,
): string[] {
  const { kind, kindName, isOptional, dtype, extents, operand, scalar } = parameter;
  const check = (condition: string, complaint: string): string =>
    `require(${condition}, "${routine.name}: ${complaint}");`;
  const places = [...(kind.arrays.length > 0 ? [operand] : []), ...(kind.scalars.length > 0 ? [scalar] : [])];
  const lines = [`${variable} = ${kind.read}(call, ${places.join(', ')});`];
  const mayBeAbsent = isOptional && kind.arrays.length > 0;
  const bindings = mayBeAbsent ? new Map(known) : known;
  const match = (letter: string, value: string, complaint: string): void => {
    const wanted = /^\d/.test(letter) ? letter : bindings.get(letter);
    if (wanted === undefined) bindings.set(letter, value);
    else lines.push(check(`${value} == ${wanted}`, complaint));
  };

  if (kindName === 'scale') {
    const first =
      bindings.get(dtype ?? '') ?? routine.location.fail(`${shown} comes before any operand of its dtype`);
    lines.push(
      check(`${variable}.im == 0 || is_complex(${first})`, `${shown} is a complex scale of a real dtype`),
    );
  } else if (dtype !== undefined) {
    const allowed: readonly string[] = routine.dtypes[dtype] ?? [dtype];
    const mask = DTYPE_NAMES.reduce((bits, name, code) => bits + (allowed.includes(name) ? 2 ** code : 0), 0);
    if (!bindings.has(dtype))
      lines.push(
        check(`is_among(${variable}.dtype, ${mask})`, `the dtype of ${shown} does not suit the routine`),
      );
    match(dtype, `${variable}.dtype`, `the dtype of ${shown} differs from that of another operand`);
  }
  for (const [i, extent] of extents.entries())
    match(extent, `${variable}.${kind.extents[i]}`, `the shape of ${shown} does not fit`);
  if (kindName === 'matrix' && parameter.access === 'write')
    lines.push(check(`!repeats_elements(${variable})`, `${shown} repeats an element`));
  if (kindName === 'columnBand')
    lines.push(check(`${variable}.is_transposed`, `${shown} is not stored by columns`));
  if (!mayBeAbsent) return lines;
  return [
    `if (call.operands[${operand}].is_absent()) {`,
    `  ${variable} = {};`,
    '} else {',
    ...indented(lines),
    '}',
  ];
}

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

function entry(routine: Implemented): string {
  const known: Bindings = new Map();
  const reads = frameOf(routine).parameters.flatMap((each): string[] => {
    const name = snakeCase(each.name);
    if (!isList(each)) return readAndCheck(routine, each, name, each.name, known);
    const items = each.items.flatMap((item, i): string[] => {
      const own = new Map(known);
      const lines = item.flatMap((member) =>
        readAndCheck(
          routine,
          member,
          `${name}[${i}].${snakeCase(member.name)}`,
          `${each.name}[${i}].${member.name}`,
          own,
        ),
      );
      return [`if (${name}_count > ${i}) {`, ...indented(lines), '}'];
    });
    return [`${name}_count = read_list_length(call, ${each.scalar}, ${each.most});`, ...items];
  });
  const run = routine.isKernel
    ? `call.kernels.bodies->${bodyOf(routine)}(arguments)`
    : `${bodyOf(routine)}(arguments, call)`;
  const results = Object.keys(routine.results);
  const resultAt = (name: string): string => (results.length > 1 ? `found.${snakeCase(name)}` : 'found');
  const lines = [
    `${argumentsOf(routine)} arguments;`,
    `auto& [${membersOf(routine)
      .map(([name]) => name)
      .join(', ')}] = arguments;`,
    ...reads,
    ...Object.entries(routine.requires).map(
      ([complaint, condition]) =>
        `require(${condition}, ${JSON.stringify(`${routine.name}: ${complaint}`)});`,
    ),
    ...(routine.isKernel ? ['threads = call.threads;'] : []),
    ...(routine.workspace === undefined
      ? []
      : [`workspace = reserve_workspace(call, ${routine.workspace});`]),
    results.length > 0 ? `const auto found = ${run};` : `${run};`,
    ...results.map((name, i) => `results[${i}] = static_cast<double>(${resultAt(name)});`),
  ];
  const head = `void enter_${snakeCase(routine.name)}(const Call& call, double*${results.length > 0 ? ' results' : ''})`;
  return `${head} {\n${indented(lines).join('\n')}\n}\n`;
}

/** The checked entry of each routine, and their table. Only src/routines/routines.cpp includes this. */
export function entries(routines: readonly Implemented[]): string {
  const row = (routine: Routine): string => {
    const { operands, scalars, words } = frameOf(routine);
    return `    {"${routine.name}", ${operands}, ${scalars}, ${words}, enter_${snakeCase(routine.name)}},\n`;
  };
  return `#pragma once

#include "lanewise/kernel_bodies.h"
#include "routines/arguments.h"

namespace lanewise {
namespace {

${routines.map(entry).join('\n')}
constexpr Routine kAllRoutines[] = {
${routines.map(row).join('')}};

}  // namespace
}  // namespace lanewise
`;
}
