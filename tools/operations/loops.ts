import type { Bodies, Operation } from '../../lib/graph/operation.ts';
import { RECORDS } from './records.ts';

const FAMILIES = ['float', 'float32', 'integer', 'bool'] as const satisfies (keyof Bodies)[];

/** A source is an array, or one scalar for every element. */
const SOURCES = ['array', 'scalar'] as const;
type Source = (typeof SOURCES)[number];

/** The text that computes one element from that of its operands. */
type Body = (...operands: string[]) => string;

/** The commonest bodies are one instruction each, so loop overhead is most of their time. */
const ARITHMETIC = ['add.float', 'sub.float', 'mul.float', 'div.float'];

/**
 * A loop for each body on plain numbers. Loops made from one closure would share their type feedback and call
 * every body indirectly; written out, each inlines its own.
 */
export function loops(): string {
  const entries = RECORDS.flatMap(([name, record]) =>
    FAMILIES.filter((family) => record[family] && record.typing !== 'pairing').map((family) => ({
      key: `${name}.${family}`,
      body: `${name}_${family}`,
      record,
    })),
  );
  return `import { OPERATIONS } from '../../graph/operations.ts';
import type { Loop } from './stream.ts';

type Body = (...x: number[]) => number | boolean;

${entries.map(({ key, body }) => `const ${body} = OPERATIONS.${key} as Body;`).join('\n')}

export const LOOPS: Readonly<Record<string, Loop | undefined>> = {
${entries.flatMap(({ key, body, record }) => loopsOf(key, body, record)).join('\n')}
${loopsWithProducts().join('\n')}
};
`;
}

function loopsOf(key: string, body: string, { parameters }: Operation): string[] {
  const arity = parameters.length;
  const call: Body = (...operands) => `+${body}(${operands.join(', ')})`;
  if (!ARITHMETIC.includes(key)) return [loop(key, call, Array(arity).fill('array'), 4)];
  return [
    loop(key, call, ['array', 'array'], 16),
    loop(`${key}(scalar, array)`, call, ['scalar', 'array'], 16),
    loop(`${key}(array, scalar)`, call, ['array', 'scalar'], 16),
  ];
}

/** The loops of the steps that lib/backend/js/fusion.ts makes. */
function loopsWithProducts(): string[] {
  return ['add', 'sub'].flatMap((name) =>
    SOURCES.flatMap((factor) =>
      SOURCES.map((term) => {
        const call: Body = (a, b, c) => `+${name}_float(+mul_float(${a}, ${b}), ${c})`;
        return loop(`${name}.product(array, ${factor}, ${term})`, call, ['array', factor, term], 16);
      }),
    ),
  );
}

/**
 * V8 unrolls nothing itself, and checks each array again in every iteration. The mask rounds the count, which is below 2^16, down,
 * and also shows V8 that no index overflows. A scalar is read only once.
 */
function loop(key: string, body: Body, sources: readonly Source[], unroll: number): string {
  const names = ['a', 'b', 'c'];
  const streams = ['out', ...names].map((s, k) => (k <= sources.length ? `{ numbers: ${s} }` : `_${s}`));
  const step = (at: string): string =>
    `out[${at}] = ${body(...sources.map((source, k) => (source === 'scalar' ? `${names[k]}0` : `${names[k]}[${at}]`)))};`;
  const lines = [
    ...names.filter((_, k) => sources[k] === 'scalar').map((name) => `const ${name}0 = ${name}[0];`),
    'let i = 0;',
    `for (const unrolled = count & 0x${(2 ** 16 - unroll).toString(16)}; i < unrolled; i += ${unroll}) {`,
    ...Array.from({ length: unroll }, (_, k) => `  ${step(k === 0 ? 'i' : `i + ${k}`)}`),
    '}',
    `for (; i < count; i++) ${step('i')}`,
  ];
  return `  '${key}'(${streams.join(', ')}, count) {\n    ${lines.join('\n    ')}\n  },`;
}
