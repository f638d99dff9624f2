import type { Bodies, Operation } from '../../lib/graph/operation.ts';
import { RECORDS } from './records.ts';

const FAMILIES = ['float', 'float32', 'integer', 'bool'] as const satisfies (keyof Bodies)[];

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
${entries.map(({ key, body, record }) => `  '${key}'${loop(body, record)},`).join('\n')}
};
`;
}

function loop(body: string, { parameters }: Operation): string {
  const sources = ['a', 'b', 'c'].slice(0, parameters.length);
  const streams = ['out', ...sources];
  return `(out, a, b, c, count) {
${streams.map((s) => `    const { numbers: ${s}Numbers, step: ${s}Step } = ${s};`).join('\n')}
    let ${streams.map((s) => `${s}At = ${s}.offset`).join(', ')};
    for (let i = 0; i < count; i++, ${streams.map((s) => `${s}At += ${s}Step`).join(', ')}) {
      outNumbers[outAt] = +${body}(${sources.map((s) => `${s}Numbers[${s}At]`).join(', ')});
    }
  }`;
}
