import { readFileSync } from 'node:fs';
import { isMap, isNode, isScalar, LineCounter, parseDocument, type ScalarTag } from 'yaml';
import type { z } from 'zod';

/** An error in the generator's input. Its message is printed without a stack trace. */
export class InputError extends Error {}

/** A position in a YAML file, as a path of keys, from which an error gets its line number. */
export interface YamlLocation {
  /** The position of something inside this one. */
  at(...keys: PropertyKey[]): YamlLocation;
  /** Throws an {@link InputError} that starts with the file and line. */
  fail(message: string): never;
}

/**
 * Reads and validates a YAML file.
 *
 * @param tags a scalar marked `!tag` is read as `{ kind: 'tag', code }`
 */
export function readYaml<T>(
  path: string,
  schema: z.ZodType<T>,
  tags: readonly string[] = [],
): { value: T; location: YamlLocation } {
  const lineCounter = new LineCounter();
  const customTags = tags.map(
    (kind): ScalarTag => ({ tag: `!${kind}`, resolve: (code: string): unknown => ({ kind, code }) }),
  );
  const document = parseDocument(readFileSync(path, 'utf8'), {
    lineCounter,
    customTags,
    prettyErrors: false,
  });
  const failAt = (offset: number, message: string): never => {
    throw new InputError(`${path}:${lineCounter.linePos(offset).line}: ${message}`);
  };

  /** Where the last key of the path is written, or the nearest one before it that exists. */
  const offsetOf = (keys: readonly PropertyKey[]): number => {
    if (keys.length === 0) return 0;
    const parent = document.getIn(keys.slice(0, -1), true);
    const node = isMap(parent)
      ? parent.items.find(({ key }) => isScalar(key) && key.value === keys.at(-1))?.key
      : document.getIn(keys, true);
    return isNode(node) && node.range ? node.range[0] : offsetOf(keys.slice(0, -1));
  };
  const locationOf = (keys: readonly PropertyKey[]): YamlLocation => ({
    at: (...more: PropertyKey[]): YamlLocation => locationOf([...keys, ...more]),
    fail: (message: string): never => failAt(offsetOf(keys), message),
  });

  const [syntaxFault] = [...document.errors, ...document.warnings];
  if (syntaxFault) failAt(syntaxFault.pos[0], syntaxFault.message);
  const parsed = schema.safeParse(document.toJS());
  if (parsed.success) return { value: parsed.data, location: locationOf([]) };
  const [issue] = parsed.error.issues;
  const keys = issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0]] : issue.path;
  return locationOf(keys).fail(`${keys.map(String).join('.') || 'the file'}: ${issue.message}`);
}
