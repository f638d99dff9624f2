import type { Bodies, Operation } from '../../lib/graph/operation.ts';
import { RECORDS } from './records.ts';

const FAMILIES = ['float', 'float32', 'integer', 'bool'] as const satisfies (keyof Bodies)[];

/** The commonest bodies are one instruction each, so their loops' own cost is most of their time. */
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
};
`;
}

function loopsOf(key: string, body: string, { parameters }: Operation): string[] {
  const sources = ['a', 'b', 'c'].slice(0, parameters.length);
  if (!ARITHMETIC.includes(key)) return [loop(key, body, sources, 4)];
  return [
    loop(key, body, sources, 16),
    loop(`${key}(cell, run)`, body, sources, 16, 'a'),
    loop(`${key}(run, cell)`, body, sources, 16, 'b'),
  ];
}

/**
 * V8 unrolls nothing itself, and checks each array anew on every turn. The mask rounds the count, which is below 2^16, down,
 * and also shows V8 that no index overflows. The source `cell` is read only once.
 */
function loop(key: string, body: string, sources: readonly string[], unroll: number, cell?: string): string {
  const streams = ['out', 'a', 'b', 'c'].map((s, k) => (k <= sources.length ? `{ numbers: ${s} }` : `_${s}`));
  const step = (at: string): string =>
    `out[${at}] = +${body}(${sources.map((s) => (s === cell ? 'value' : `${s}[${at}]`)).join(', ')});`;
  const lines = [
    ...(cell ? [`const value = ${cell}[0];`] : []),
    'let i = 0;',
    `for (const whole = count & 0x${(2 ** 16 - unroll).toString(16)}; i < whole; i += ${unroll}) {`,
    ...Array.from({ length: unroll }, (_, k) => `  ${step(k === 0 ? 'i' : `i + ${k}`)}`),
    '}',
    `for (; i < count; i++) ${step('i')}`,
  ];
  return `  '${key}'(${streams.join(', ')}, count) {\n    ${lines.join('\n    ')}\n  },`;
}
