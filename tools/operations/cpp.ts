import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { computedAs, DTYPE_NAMES, DTYPES, type DType, type Kind } from '../../lib/core/dtype.ts';
import { INSTRUCTIONS } from '../../lib/graph/opcodes.ts';
import { computeDType, type Operation } from '../../lib/graph/operation.ts';
import { REDUCERS } from '../../lib/graph/reducers.ts';
import { capitalised, snakeCase } from './names.ts';
import { RECORDS } from './records.ts';

/** The codes that programs are encoded with. */
export function cppOpcodes(): string {
  const enumerators = (names: readonly string[]): string =>
    names.map((name) => `k${capitalised(name)}`).join(', ');
  const dtypes = (kind: Kind): string => {
    const names = DTYPE_NAMES.filter((dtype) => DTYPES[dtype].kind === kind && computedAs(dtype) === dtype);
    const calls = names.map((dtype) => `X(k${capitalised(dtype)}, ${DTYPES[dtype].cpp})`);
    return `#define LANEWISE_${kind.toUpperCase()}_DTYPES(X) ${calls.join(' ')}`;
  };
  return `#pragma once

#include <stdint.h>

// Each calls X(enumerator, type) for the dtypes of a kind that kernels compute in.
${(['signed', 'unsigned', 'float', 'complex'] as const).map(dtypes).join('\n')}

namespace lanewise {

enum class DType : uint8_t { ${enumerators(DTYPE_NAMES)} };
constexpr int kDTypeCount = ${DTYPE_NAMES.length};
constexpr uint8_t kDTypeBytes[kDTypeCount] = {${DTYPE_NAMES.map((dtype) => DTYPES[dtype].bytes).join(', ')}};

enum class Op : uint8_t { ${enumerators(INSTRUCTIONS)} };
constexpr int kOpCount = ${INSTRUCTIONS.length};
constexpr Op kFirstReducer = Op::k${capitalised(Object.keys(REDUCERS)[0])};

}  // namespace lanewise
`;
}

/**
 * For each family of dtypes, the list of its operations. A body is the function of the operation's name: for
 * floats in a file of that name in src/math if there is one, and otherwise in src/kernels/operations.
 * The list of the reducers follows.
 */
export function cppLists(sourceDirectory: string): string {
  const maths = mathBodies(sourceDirectory);
  const list = (family: string, dtype: DType, keep: (body: string) => boolean = () => true): string => {
    const lines = RECORDS.flatMap(([name, record]) => {
      const body = bodyName(name, record);
      const isListed = computeDType(record, dtype) === dtype && keep(body);
      return isListed ? [`X(k${capitalised(name)}, ${body}, ${record.parameters.length})`] : [];
    });
    return [`#define LANEWISE_${family}_OPERATIONS(X)`, ...lines].join(' \\\n  ');
  };
  const reducers = Object.keys(REDUCERS).map(
    (name) => `X(k${capitalised(name)}, ${snakeCase(name)}_reducer)`,
  );
  return `#pragma once

// Each list calls X(opcode, body, operand count).

${list('BOOL', 'bool')}

${list('INTEGER', 'int32')}

${list('FLOAT', 'float64', (body) => !maths.includes(body))}

${list('MATH', 'float64', (body) => maths.includes(body))}

${list('COMPLEX', 'complex128')}

// It calls X(opcode, body).
#define LANEWISE_REDUCERS(X) ${reducers.join(' ')}
`;
}

/** One header that brings in every body of the MATH list. */
export function cppMathHeader(sourceDirectory: string): string {
  const includes = mathBodies(sourceDirectory).map((body) => `#include "math/${body}.h"\n`);
  return `#pragma once\n\n${includes.join('')}`;
}

function mathBodies(sourceDirectory: string): string[] {
  const bodies = RECORDS.map(([name, record]) => bodyName(name, record));
  return bodies.filter((body) => existsSync(join(sourceDirectory, 'math', `${body}.h`)));
}

function bodyName(name: string, record: Operation): string {
  return record.native ?? snakeCase(name);
}
