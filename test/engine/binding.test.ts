import { describe, expect, it } from 'vitest';
import { DTYPE_NAMES } from '../../lib/core/dtype.ts';
import { INSTRUCTIONS } from '../../lib/graph/opcodes.ts';
import { privateAddon } from '../support/addon.ts';

const addon = privateAddon();
const F64 = DTYPE_NAMES.indexOf('float64');
const op = (name) => INSTRUCTIONS.indexOf(name);
const [register, array, slot] = [0, 1, 2].map((space) => (index: number) => 4 * index + space);

/** array1 = array0 * slot0 + array0 */
const PROGRAM = [
  ...[2, 1, 1, -1, 1, 1, F64, F64, F64, 2, 2],
  ...[op('mul'), F64, register(0), 2, array(0), slot(0)],
  ...[op('add'), F64, array(1), 2, register(0), array(0)],
];
const WHOLE = [0, 1, 4, 0, 1];
const frame = (source = WHOLE, target = WHOLE) => Float64Array.of(0, 1, 10, 0, ...source, ...target);
const load = (words) => addon.load(0, 0, Int32Array.from(words));
const refusal = expect.objectContaining({ code: 'ARGUMENT' });

describe.skipIf(addon === undefined)('the binding, called directly', () => {
  it('runs a well-formed program', () => {
    const out = new Float64Array(4);
    load(PROGRAM);
    addon.run(frame(), Float64Array.of(1, 2, 3, 4), out);
    expect([...out]).toEqual([11, 22, 33, 44]);
  });

  it('leaves the fold of the last row where all rows have one target, on any number of threads', () => {
    const [rows, cols] = [16, 50_000];
    const source = Float64Array.from({ length: rows + cols }, (_, i) => i);
    const out = new Float64Array(1);
    load([2, 0, 0, -1, 0, 1, F64, F64, 2, 1, op('sum'), F64, array(1), 1, array(0)]);
    for (let attempt = 0; attempt < 30; attempt++) {
      addon.run(Float64Array.of(0, 4, 0, rows, cols, 1, 1, 0, rows, cols, 0, 0), source, out);
      expect(out[0]).toBe((rows - 1) * cols + (cols * (cols - 1)) / 2);
    }
  });

  it('runs it over rows, with operands in either order', () => {
    const [rows, cols] = [70, 45];
    const source = Float64Array.from({ length: rows * cols }, (_, i) => i);
    const out = new Float64Array(rows * cols);
    load(PROGRAM);
    addon.run(frame([0, rows, cols, 1, rows], [0, rows, cols, cols, 1]), [source, out]);
    expect(out).toEqual(source.map((_, i) => 11 * ((i % cols) * rows + Math.floor(i / cols))));
  });

  it('refuses every layout that leaves its array, and writes nothing', () => {
    const out = new Float64Array(4);
    load(PROGRAM);
    const layouts = [
      [1, 1, 4, 0, 1],
      [-1, 1, 4, 0, 1],
      [0, 1, 4, 0, 2],
      [2, 1, 4, 0, -1],
      [0, 1, 3, 0, 1],
      [0, 1, -4, 0, 1],
      [0.5, 1, 4, 0, 0],
      [0, 1, 4, 0, 2 ** 62],
      [Number.NaN, 1, 4, 0, 1],
      [0, 2, 2, 3, 1],
    ];
    for (const layout of layouts) {
      expect(() => addon.run(frame(layout), new Float64Array(4).fill(1), out)).toThrow(refusal);
      expect(() => addon.run(frame(WHOLE, layout), new Float64Array(4).fill(1), out)).toThrow(refusal);
    }
    expect([...out]).toEqual([0, 0, 0, 0]);
  });

  it('measures arrays in bytes, as they are now', () => {
    const transferred = new Float64Array(4);
    structuredClone(transferred.buffer, { transfer: [transferred.buffer] });
    const shrunk = [4, undefined].map(
      (length) => new Float64Array(new ArrayBuffer(32, { maxByteLength: 32 }), 0, length),
    );
    for (const { buffer } of shrunk) buffer.resize(8);
    load(PROGRAM);
    for (const bad of [
      new Float32Array(4),
      new Uint8Array(40).subarray(1),
      transferred,
      ...shrunk,
      {},
      1,
      undefined,
    ]) {
      expect(() => addon.run(frame(), new Float64Array(4), bad)).toThrow(refusal);
    }
  });

  it('is not fooled by a getter that takes away an array already read', () => {
    const list = [new Float64Array(4)];
    const get = () => new Float64Array(structuredClone(list[0].buffer, { transfer: [list[0].buffer] }));
    Object.defineProperty(list, 1, { get });
    load(PROGRAM);
    expect(() => addon.run(frame(), list)).toThrow(refusal);
  });

  it('refuses a wrong cache entry, target, frame or count of arrays', () => {
    const x = new Float64Array(4);
    load(PROGRAM);
    for (const args of [
      [],
      [frame()],
      [frame(), x],
      [frame(), x, x, x],
      [frame().subarray(1), x, x],
      [frame().with(0, 1e6), x, x],
      [frame().with(1, 0), x, x],
    ]) {
      expect(() => addon.run(...args)).toThrow(refusal);
    }
    for (const args of [
      [],
      [-1, 0, Int32Array.from(PROGRAM)],
      [0, 9, Int32Array.from(PROGRAM)],
      [0, 0, PROGRAM],
    ]) {
      expect(() => addon.load(...args)).toThrow(refusal);
    }
  });

  it('takes whole arrays only if they agree in length and do not overlap in part', () => {
    const memory = Float64Array.of(1, 2, 3, 4, 5);
    load(PROGRAM);
    expect(addon.runWhole(0, memory.subarray(0, 4), memory.subarray(1), 10)).toBeUndefined();
    expect(addon.runWhole(0, new Float32Array(5), memory, 10)).toBeUndefined();
    for (const args of [
      [],
      [2 ** 20, memory, memory, 10],
      [0, memory, memory],
      [0, memory, 1, 10],
      [0, memory, memory, '1'],
    ]) {
      expect(() => addon.runWhole(...args)).toThrow(refusal);
    }
    expect(addon.runWhole(0, memory, memory, 10)).toBeDefined();
    expect([...memory]).toEqual([11, 22, 33, 44, 55]);
  });

  it('refuses a malformed program', () => {
    const faults = [
      PROGRAM.slice(0, -1),
      [...PROGRAM, 0],
      PROGRAM.with(0, 2 ** 30),
      PROGRAM.with(3, 5),
      PROGRAM.with(6, DTYPE_NAMES.indexOf('float32')),
      PROGRAM.with(11, INSTRUCTIONS.length),
      PROGRAM.with(11, op('bitAnd')),
      PROGRAM.with(11, op('sqrt')),
      PROGRAM.with(13, register(1)),
      PROGRAM.with(15, register(0)),
      PROGRAM.with(16, slot(1)),
      PROGRAM.with(19, array(0)),
    ];
    for (const words of faults) expect(() => load(words)).toThrow(refusal);
  });
});
