import { spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { generate } from '../../tools/simd/generate.ts';
import { readLibrary } from '../../tools/simd/records/library.ts';
import { type Request, subset } from '../../tools/simd/records/subset.ts';
import { copyOfRecords, scratch } from './records.ts';

const library = readLibrary();
const namesIn = (request: Request) => subset(library, request).primitives.map(({ name }) => name);
const run = (...args: string[]) =>
  spawnSync(process.execPath, ['--import', 'tsx', 'tools/simd/main.ts', ...args], { encoding: 'utf8' });

function snapshot(directory: string) {
  const paths = readdirSync(directory, { recursive: true, encoding: 'utf8' });
  const files = paths.filter((path) => statSync(join(directory, path)).isFile());
  return Object.fromEntries(files.map((path) => [path, readFileSync(join(directory, path), 'utf8')]));
}

describe('a bad record is reported with its file and line', () => {
  const sqrt = 'x86: return {mm}_sqrt_{suffix}(a);';
  const signature = "signature: '(a: Vec, index: int) -> T'";
  test.each([
    ['calc.yaml', sqrt, 'x86: return a ? b : c;', 'mapping'],
    ['calc.yaml', sqrt, 'x86: !emulate return a;', '!emulate'],
    ['calc.yaml', sqrt, 'x86: 4', 'expected C++ text'],
    ['calc.yaml', sqrt, 'x87: return a;', 'unknown target "x87"'],
    ['calc.yaml', sqrt, 'sse/256: return a;', 'sse has no width 256'],
    ['calc.yaml', sqrt, 'x86: { flaot: return a; }', 'unknown type "flaot"'],
    ['calc.yaml', sqrt, 'x86: return {mmm}(a);', 'unknown placeholder {mmm}'],
    ['calc.yaml', sqrt, 'x86: return {other.suffix}(a);', 'needs a record with "other"'],
    ['calc.yaml', sqrt, 'x86: { floats: return a;, double: return a; }', 'never used'],
    ['calc.yaml', 'return vsqrtq_{suffix}', 'return {mm}', '{mm} has no value for Style<Neon, float, 128>'],
    ['calc.yaml', 'name: sub', 'name: add', 'add is defined twice'],
    ['calc.yaml', 'name: sub', 'name: Sub', 'snake_case'],
    ['calc.yaml', 'types: floats', 'typs: floats', 'typs'],
    ['calc.yaml', 'lane: std::sqrt(a)', 'lane: { float: a }', 'nothing is expected for double'],
    ['calc.yaml', ', lane: std::sqrt(a)', '', 'exactly one of lane, at and run'],
    ['calc.yaml', 'given: { count:', 'given: { cuont:', 'no parameter cuont'],
    ['io.yaml', 'touches: lanes, ', '', '"touches"'],
    ['extract.yaml', signature, "signature: '(a: Vector) -> T'", 'unknown type "Vector"'],
    ['extract.yaml', signature, "signature: '(a Vec) -> T'", 'cannot read "a Vec"'],
    ['extract.yaml', signature, "signature: '(a: Vec<U>) -> T'", '"other"'],
    ['library.yaml', 'classes: [io,', 'classes: [oi,', 'there is no oi.yaml'],
    ['library.yaml', 'registers: 32', 'registers: many', 'expected number'],
    ['library.yaml', 'support: [neon.h]', 'support: [sve.h]', 'there is no support/sve.h'],
    ['library.yaml', 'x86: [sse,', 'x86: [mmx,', 'unknown target "mmx"'],
    ['library.yaml', 'x86/128: _mm', "x86/128: '{mm}'", 'defined by itself'],
  ])('%s: %s becomes %s', (file, before, after, message) => {
    const { directory, edit } = copyOfRecords();
    const place = edit(file, before, after);
    const read = () => readLibrary(directory);
    expect(read).toThrow(
      expect.objectContaining({
        message: expect.toSatisfy((text) => text.startsWith(`${place}: `) && text.includes(message)),
      }),
    );
  });

  test('a variant without a body is named', () => {
    const { directory, edit } = copyOfRecords();
    const place = edit('calc.yaml', '- name: sqrt', '- name: sqrt');
    edit('calc.yaml', sqrt, 'x86: { float: return a; }');
    expect(() => readLibrary(directory)).toThrow(`${place}: sqrt has no body for Style<Sse, double, 128>`);
  });
});

describe('a subset', () => {
  test('has what its bodies call on its targets, and no more', () => {
    expect(namesIn({ primitives: ['sqrt'] })).toEqual(['sqrt']);
    expect(namesIn({ primitives: ['masked_set'], targets: ['neon'] })).toEqual([
      'broadcast',
      'select',
      'masked_set',
    ]);
    expect(namesIn({ primitives: ['mul_add'], targets: ['sse'] })).toEqual([
      'add',
      'mul',
      'mul_add',
      'broadcast',
    ]);
  });

  test('adds primitives to classes', () => {
    const request = { classes: ['extract'], primitives: ['sqrt'], targets: ['scalar'] };
    expect(namesIn(request)).toEqual(['sqrt', 'extract_lane', 'mask_to_bits']);
  });

  test.each([
    [{ classes: ['maths'] }, 'unknown class "maths": expected io, calc'],
    [{ primitives: [''] }, 'unknown primitive ""'],
    [{ targets: ['sve'] }, 'unknown target "sve": expected scalar, sse'],
  ])('refuses %j', (request, message) => {
    expect(() => subset(library, request)).toThrow(message);
  });
});

describe('the output', () => {
  const small = subset(library, { primitives: ['sqrt'] });

  test('keeps the time stamp of a file whose text is the same', () => {
    const out = scratch();
    generate(small, out);
    const umbrella = join(out, 'lanewise/simd.h');
    utimesSync(umbrella, 1000, 1000);
    expect(generate(small, out)).toBe(0);
    expect(statSync(umbrella).mtimeMs).toBe(1_000_000);
  });

  test("loses an earlier run's leftovers, and no other file", () => {
    const [out, fresh] = [scratch(), scratch()];
    generate(library, out);
    writeFileSync(join(out, 'lanewise/simd/mine.h'), 'mine');
    generate(small, out);
    generate(small, fresh);
    expect(snapshot(out)).toEqual({ ...snapshot(fresh), [join('lanewise/simd/mine.h')]: 'mine' });
  });

  test('stays as it was when one file cannot be written', () => {
    const out = scratch();
    generate(small, out);
    mkdirSync(join(out, 'lanewise/simd/logic.h'));
    const before = snapshot(out);
    expect(() => generate(library, out)).toThrow('logic.h is in the way');
    expect(snapshot(out)).toEqual(before);
  });

  test('has a table that tells native variants from emulated and missing ones', () => {
    const out = scratch();
    const { directory, edit } = copyOfRecords();
    const toy =
      'type: Toy, doc: A toy., widths: [128], registers: 4, fma: false, masks: lanes, incomplete: true';
    edit('library.yaml', '  wasm:\n', `  toy: { ${toy} }\n  wasm:\n`);
    edit('library.yaml', 'wasm: v128_t', 'wasm toy: v128_t');
    edit('library.yaml', 'sse avx2 wasm:', 'sse avx2 wasm toy:');
    const choice = { primitives: ['mul', 'greater'], targets: ['sse', 'neon', 'toy'] };
    generate(subset(readLibrary(directory), choice), out);
    const table = readFileSync(join(out, 'lanewise/simd/variants.md'), 'utf8');
    expect(table).toContain('| Primitive | sse 128 | neon 128 | toy 128 |');
    expect(table).toContain('| `mul` | emulated: ints8 ints64 | emulated: ints64 | missing |');
    expect(table).toContain('| `greater` | emulated: unsigned | native | missing |');
  });
});

describe('the command', () => {
  test('writes the subset that its options name', () => {
    const out = scratch();
    expect(
      run('--primitives', 'sqrt,zero', '--targets', 'sse', '--targets', 'neon', '--out', out).status,
    ).toBe(0);
    const expected = 'calc.h create.h interface manifest.txt neon sse support variants.md';
    expect(readdirSync(join(out, 'lanewise/simd')).sort().join(' ')).toBe(expected);
  });

  test('answers a bad record with one line and writes nothing', () => {
    const { directory, edit } = copyOfRecords();
    const place = edit('manipulate.yaml', 'types: double', 'types: duoble');
    const out = join(scratch(), 'out');
    const { status, stderr } = run('--records', directory, '--out', out);
    expect(status).toBe(1);
    expect(stderr.trim().split('\n')).toEqual([expect.stringContaining(`${place}: unknown type "duoble"`)]);
    expect(existsSync(out)).toBe(false);
  });
});
