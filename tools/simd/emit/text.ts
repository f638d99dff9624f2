/** Generated files: their text by their path in the output directory. */
export type Files = Map<string, string>;

/** The notice at the top of every generated file. */
export const NOTICE = 'Generated from the records in src/simd. Edit those, not this file.';

/** Indents every line by one level. */
export function indent(text: string): string {
  return text.replace(/^(?=.)/gm, '  ');
}

/** A C++ source file made of paragraphs, of which the empty ones are left out. */
export function source(...paragraphs: string[]): string {
  return `${[`// ${NOTICE}`, ...paragraphs.filter(Boolean)].join('\n\n')}\n`;
}

/** A header with a comment on what it holds. */
export function header(doc: string, ...paragraphs: string[]): string {
  return source(`// ${doc}\n#pragma once`, ...paragraphs);
}

/** Include lines for files of the project. */
export function includes(paths: readonly string[]): string {
  return paths.map((path) => `#include "${path}"`).join('\n');
}

/** Declarations in the library's namespace, with internal linkage. */
export function inNamespace(declarations: readonly string[]): string {
  return [
    'namespace lanewise::simd {\nnamespace {',
    ...declarations,
    '}  // namespace\n}  // namespace lanewise::simd',
  ].join('\n\n');
}

/** Items by key, in the order in which the keys first appear. */
export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
