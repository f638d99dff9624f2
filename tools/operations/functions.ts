import ts from 'typescript';
import { isZero } from '../../lib/core/value.ts';
import { KEEP_FLOAT64 } from '../../lib/graph/apply.ts';
import { computeDType, type Operation } from '../../lib/graph/operation.ts';
import { acceptsNumberWithInt64, takesIntegers } from '../../lib/graph/typing.ts';
import { RECORDS } from './records.ts';
import { descendants, docOf, parse } from './source.ts';

const IMPORTS = `import { toNode } from '../containers/operand.ts';
import type { Promotable, SameRank } from '../containers/results/operand-checks.ts';
import type { Fits, Operand } from '../containers/operand-types.ts';
import { present } from '../containers/present.ts';
import type { Applied } from '../containers/results/result-types.ts';
import { refuseExtra } from '../core/arguments.ts';
import type { IntegerDType, RealDType } from '../core/dtype.ts';
import { apply, applyKeepingFloat64 } from '../graph/apply.ts';
`;

/** The public function of each operation, documented by its record's comment in the file `tablePath`. */
export function functions(tablePath: string): string {
  const docs = new Map<string, string>();
  for (const node of descendants(parse(tablePath))) {
    if (ts.isPropertyAssignment(node) && docOf(node) !== '') docs.set(node.name.getText(), docOf(node));
  }
  const declarations = RECORDS.filter(([, record]) => !record.internal).map(([name, record]) => {
    const doc = docs.get(name);
    if (doc === undefined) throw new Error(`${tablePath}: the record of ${name} has no comment.`);
    return `${doc.replaceAll('\n  ', '\n')}\n${declaration(name, record)}`;
  });
  return [IMPORTS, ...declarations].join('\n');
}

function declaration(name: string, record: Operation): string {
  const types = ['A', 'B', 'C'].slice(0, record.parameters.length);
  const generics = types.map((type) => `${type} extends ${operandType(record)}`);
  const parameters = record.parameters.map((parameter, i) => {
    const checks = types.slice(0, i).map((earlier) => `SameRank<${earlier}, ${types[i]}> & Fits<${earlier}>`);
    if (i > 0 && i === types.length - 1 && rejectsNumberWithInt64(record))
      checks.push(`Promotable<[${types.join(', ')}]>`);
    return `${parameter}: ${[types[i], ...checks].join(' & ')}`;
  });
  const nodes = record.parameters.map((parameter) => `toNode('${name}', ${parameter})`);
  const result = `Applied<'${record.typing}', [${types.join(', ')}], '${zeroRule(name, record)}'>`;
  const applier = KEEP_FLOAT64.has(name) ? 'applyKeepingFloat64' : 'apply';
  // The engine allocates no array for `extra` as long as it is only counted.
  return `export function ${name}<${generics.join(', ')}>(${parameters.join(', ')}, ...extra: []): ${result} {
  if (extra.length > 0) refuseExtra('${name}', ${record.parameters.at(-1)}, extra);
  return present('${name}', ${applier}('${name}', [${nodes.join(', ')}]));
}
`;
}

/** Whether a sparse operand's zeros are sure to stay zero, as lib/sparse/formula.ts finds at evaluation. */
function zeroRule(name: string, record: Operation): string {
  if (name === 'mul' || name === 'and') return 'either';
  if (name === 'div') return 'first';
  const result = (record.float ?? record.integer ?? record.bool)?.(0, 0, 0);
  return result !== undefined && isZero(result) ? 'all' : 'unknown';
}

/** Whether a number with a 64-bit integer throws. */
function rejectsNumberWithInt64({ typing }: Operation): boolean {
  return typing !== 'logical' && !takesIntegers(typing) && !acceptsNumberWithInt64(typing);
}

function operandType(record: Operation): string {
  if (takesIntegers(record.typing)) return "Operand<IntegerDType | 'bool'>";
  return computeDType(record, 'complex128') === undefined ? 'Operand<RealDType>' : 'Operand';
}
