import { type Strided, writeElement } from '../../core/strided.ts';
import { isReducer } from '../../graph/reducers.ts';
import type { Backend, Executable } from '../common/backend.ts';
import type { Instruction, Location, Pass, Program } from '../common/program.ts';
import { readSlot, writeSlot } from '../common/scalar-slots.ts';
import { loopFor } from './choose-loop.ts';
import { fused } from './fusion.ts';
import { type RunningReduction, startReduction } from './reductions.ts';
import { jsRoutines } from './routines.generated.ts';
import { type Loop, Stream, spread, TILE } from './stream.ts';

/** The back end in pure TypeScript: an interpreter that runs one instruction at a time over a tile. */
export const jsBackend: Backend = {
  name: 'js',
  native: false,
  routines: jsRoutines,
  prepare: (program: Program): Executable => new Interpreter(program),
};

const KEPT_REGISTERS = 32;

// A run calls no user code, so all programs can share these. The windows hold what is read from arrays.
const registers: Stream[] = [];
const windows = [new Stream(TILE), new Stream(TILE), new Stream(TILE)];
const output = new Stream(TILE);
const absent = new Stream(0);

class Interpreter implements Executable {
  private readonly program: Program;
  private readonly slots: Stream[];
  /** For each pass, the loop of each instruction that is not a reducer. */
  private readonly loops: (Loop | undefined)[][];
  private readonly reductions: (RunningReduction | undefined)[] = [];
  private row = 0;
  private column = 0;
  private count = 0;

  constructor(program: Program) {
    const passes = program.passes.map((pass) => ({ ...pass, instructions: fused(pass.instructions) }));
    this.program = { ...program, passes };
    this.slots = program.slots.map((dtype) => new Stream(1).reset(dtype));
    this.loops = passes.map(({ instructions }) =>
      instructions.map((each) => (isReducer(each.name) ? undefined : loopFor(each.name, each))),
    );
  }

  run(arrays: readonly Strided[], values: Float64Array): void {
    const { program, slots } = this;
    while (registers.length < program.registers) registers.push(new Stream(TILE));
    for (let i = 0; i < program.inputSlots; i++) slots[i].set(0, readSlot(values, i, program.slots[i]));
    for (let i = 0; i < program.passes.length; i++) this.runPass(program.passes[i], this.loops[i], arrays);
    if (program.resultSlot >= 0) writeSlot(values, 0, slots[program.resultSlot].get(0));

    // Keep no hold on the caller's memory, nor on the registers of an unusually wide formula.
    for (let i = 0; i < windows.length; i++) windows[i].reset('float64');
    output.reset('float64');
    if (registers.length > KEPT_REGISTERS) registers.length = KEPT_REGISTERS;
  }

  runWhole(): undefined {
    return undefined;
  }

  private runPass(pass: Pass, loops: readonly (Loop | undefined)[], arrays: readonly Strided[]): void {
    const { instructions } = pass;
    const rows = pass.arrayCount === 0 ? 1 : arrays[pass.firstArray].rows;
    const cols = pass.arrayCount === 0 ? 1 : arrays[pass.firstArray].cols;
    const last = instructions.length - 1;
    const isByRow = loops[last] === undefined && instructions[last].destination.space === 'array';
    if (!isByRow) this.startReductions(instructions, loops);
    for (this.row = 0; this.row < rows; this.row++) {
      if (isByRow) this.startReductions(instructions, loops);
      for (this.column = 0; this.column < cols; this.column += TILE) {
        this.count = Math.min(TILE, cols - this.column);
        const start = isByRow ? this.column : this.row * cols + this.column;
        for (let i = 0; i < instructions.length; i++) {
          const { sources } = instructions[i];
          const a = this.read(sources, 0, arrays);
          const b = this.read(sources, 1, arrays);
          const loop = loops[i];
          if (loop) this.compute(loop, instructions[i], a, b, arrays);
          else this.reductions[i]?.add(spread(a, 0, this.count), spread(b, 1, this.count), this.count, start);
        }
      }
      if (isByRow) this.finishReductions(instructions, arrays);
    }
    if (!isByRow) this.finishReductions(instructions, arrays);
  }

  private startReductions(instructions: readonly Instruction[], loops: readonly (Loop | undefined)[]): void {
    for (let i = 0; i < instructions.length; i++) {
      const { name, sources } = instructions[i];
      this.reductions[i] =
        loops[i] === undefined && isReducer(name) ? startReduction(name, sources[0].dtype) : undefined;
    }
  }

  private finishReductions(instructions: readonly Instruction[], arrays: readonly Strided[]): void {
    for (let i = 0; i < instructions.length; i++) {
      const value = this.reductions[i]?.value();
      const { space, index } = instructions[i].destination;
      if (value === undefined) continue;
      if (space === 'slot') this.slots[index].set(0, value);
      else writeElement('js', arrays[index], this.positionIn(arrays[index]), value);
    }
  }

  private compute(
    loop: Loop,
    instruction: Instruction,
    a: Stream,
    b: Stream,
    arrays: readonly Strided[],
  ): void {
    const { space, index, dtype } = instruction.destination;
    const c = this.read(instruction.sources, 2, arrays);
    if (space === 'register') {
      loop(registers[index].reset(dtype), a, b, c, this.count);
    } else if (space === 'slot') {
      loop(this.slots[index], a, b, c, 1);
    } else if (output.borrow(arrays[index], this.positionIn(arrays[index]), this.count)) {
      loop(output, a, b, c, this.count);
    } else {
      loop(output.reset(dtype), a, b, c, this.count);
      output.store(arrays[index], this.positionIn(arrays[index]), this.count);
    }
  }

  private read(sources: readonly Location[], which: number, arrays: readonly Strided[]): Stream {
    if (which >= sources.length) return absent;
    const { space, index } = sources[which];
    if (space === 'register') return registers[index];
    if (space === 'slot') return this.slots[index];
    return windows[which].load(arrays[index], this.positionIn(arrays[index]), this.count);
  }

  private positionIn(array: Strided): number {
    return array.offset + this.row * array.rowStride + this.column * array.colStride;
  }
}
