import { BASE_TYPES, type BaseType, wordsFor } from '../records/base-types.ts';
import type { Library } from '../records/library.ts';
import type { Body, Primitive } from '../records/primitive.ts';
import { widthsOf } from '../records/selectors.ts';
import { calledBy } from '../records/subset.ts';
import { type Files, NOTICE } from './text.ts';

const LEGEND = `\`native\` means that the target has an instruction for every base type of the primitive, or that there is
nothing to do. Otherwise the variant lists the base types whose body is an emulation, with some U at least.
\`missing\` means that using the primitive is a compile error.`;

/** An alias is as native as the primitive that it calls is for the same style. */
function isNative(body: Body, primitives: readonly Primitive[]): boolean {
  if (body.kind !== 'alias') return body.kind === 'native';
  return calledBy([body], primitives).every(({ bodies }) =>
    bodies
      .filter(
        ({ target, width, type }) => target === body.target && width === body.width && type === body.type,
      )
      .every((callee) => callee !== body && isNative(callee, primitives)),
  );
}

/** A short type selector for a set of types. */
function nameTypes(types: ReadonlySet<BaseType>): string {
  const sets = [...new Set(BASE_TYPES.flatMap(wordsFor))]
    .map((word) => ({ word, members: BASE_TYPES.filter((type) => wordsFor(type).includes(word)) }))
    .sort((a, b) => b.members.length - a.members.length);
  const left = new Set(types);
  const words: string[] = [];
  for (const { word, members } of sets) {
    if (!members.every((type) => left.has(type))) continue;
    words.push(word);
    for (const type of members) left.delete(type);
  }
  return words.join(' ');
}

function summary(bodies: readonly Body[], primitives: readonly Primitive[]): string {
  if (bodies.length === 0) return 'missing';
  const emulated = bodies.filter((body) => !isNative(body, primitives));
  if (emulated.length === 0) return 'native';
  if (emulated.length === bodies.length) return 'emulated';
  return `emulated: ${nameTypes(new Set(emulated.map(({ type }) => type)))}`;
}

/** The Markdown table of native and emulated variants. */
export function emitTable({ classes, targets, primitives }: Library): Files {
  const columns = targets.flatMap((target) => widthsOf(target).map((width) => ({ target, width })));
  const row = (variants: readonly string[]): string => `| ${variants.join(' | ')} |`;
  const titles = ['Primitive', ...columns.map(({ target, width }) => `${target.name} ${width || ''}`.trim())];
  const rowOf = ({ name, bodies }: Primitive): string =>
    row([
      `\`${name}\``,
      ...columns.map(({ target, width }) =>
        summary(
          bodies.filter((body) => body.target === target && body.width === width),
          primitives,
        ),
      ),
    ]);
  const sections = classes.map(({ name }) => {
    const rows = primitives.filter(({ className }) => className === name).map(rowOf);
    return [`## ${name}\n`, row(titles), row(titles.map(() => '---')), ...rows].join('\n');
  });
  const page = [`<!-- ${NOTICE} -->`, '# Native and emulated variants', LEGEND, ...sections];
  return new Map([['lanewise/simd/variants.md', `${page.join('\n\n')}\n`]]);
}
