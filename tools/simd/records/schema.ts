import { z } from 'zod';

/**
 * The YAML tags of a body. One without a tag is native. An `emulated` one replaces an instruction that
 * the target lacks; both see raw registers. A `composed` one is an emulation over `Vec`s and `Mask`s. So is an
 * `alias`, but that only calls one other primitive, and is as native as that is.
 */
export const BODY_TAGS = ['emulated', 'composed', 'alias'] as const;

const identifier = z.string().regex(/^[a-z][a-z0-9_]*$/, 'expected a snake_case name');
const text = z.string().min(1);
const body = z.union([text, z.strictObject({ kind: z.enum(BODY_TAGS), code: text })]);

/** One value for all types, or values by type selector. */
function byType<T>(value: z.ZodType<T>): z.ZodType<T | Record<string, T>> {
  return z.union([value, z.record(z.string(), value)], 'expected C++ text, or a map from types to C++ text');
}

const target = z.strictObject({
  type: z.string().regex(/^[A-Z]\w*$/, 'expected a PascalCase name'),
  doc: text,
  widths: z.array(z.literal([128, 256, 512])),
  registers: z.int().positive(),
  fma: z.boolean(),
  masks: z.enum(['lanes', 'bits']),
  architecture: text.optional(),
  condition: text.optional(),
  features: z.array(text).default([]),
  includes: z.array(text).default([]),
  support: z.array(text).default([]),
  incomplete: z.boolean().default(false),
});

/** The global file. */
export const librarySchema = z.strictObject({
  classes: z.array(identifier),
  targets: z.record(identifier, target),
  groups: z.record(identifier, z.array(identifier)),
  placeholders: z.record(identifier, z.record(z.string(), byType(text))),
});

const test = z
  .strictObject({
    lane: byType(text).optional(),
    at: byType(text).optional(),
    run: byType(text).optional(),
    given: z.record(identifier, text).default({}),
    touches: text.optional(),
    origin: z.int().nonnegative().default(0),
    aligned: z.boolean().default(false),
    arithmetic: z.boolean().default(false),
    instances: z.array(z.array(z.int())).default([]),
  })
  .refine(
    ({ lane, at, run }) => [lane, at, run].filter(Boolean).length === 1,
    'expected exactly one of lane, at and run',
  );

const primitive = z.strictObject({
  name: identifier,
  doc: text,
  signature: text,
  types: text.default('all'),
  other: text.optional(),
  operator: z.enum(['+', '-', '*', '/', '&', '|', '^', '~', '==', '!=', '<', '<=', '>', '>=']).optional(),
  bodies: z.record(z.string(), byType(body)),
  test,
});

/** The file of one class. */
export const classSchema = z.strictObject({ doc: text, primitives: z.array(primitive) });

/** The contents of the global file. */
export type LibraryRecord = z.infer<typeof librarySchema>;
/** A primitive as its class's file has it. */
export type PrimitiveRecord = z.infer<typeof primitive>;
/** A body as it is written. */
export type BodyRecord = z.infer<typeof body>;
/** An instruction set. */
export type Target = z.infer<typeof target> & { readonly name: string };
