import { DTYPE_NAMES, type DType } from '../../core/dtype.ts';
import { INSTRUCTIONS } from '../../graph/opcodes.ts';
import { type Location, type Program, SPACES } from '../common/program.ts';

/** A program as the words that src/evaluator/program.h describes. */
export function encode(program: Program): Int32Array {
  const { arrays, slots, inputSlots, resultSlot, registers, passes } = program;
  const words = [arrays.length, slots.length, inputSlots, resultSlot, registers, passes.length];
  for (const dtype of arrays) words.push(dtypeCode(dtype));
  for (const dtype of slots) words.push(dtypeCode(dtype));
  for (const { arrayCount, instructions } of passes) {
    words.push(arrayCount, instructions.length);
    for (const { name, destination, sources } of instructions) {
      words.push(INSTRUCTIONS.indexOf(name), dtypeCode(destination.dtype), locationCode(destination));
      words.push(sources.length, ...sources.map(locationCode));
    }
  }
  return Int32Array.from(words);
}

function dtypeCode(dtype: DType): number {
  return DTYPE_NAMES.indexOf(dtype);
}

function locationCode({ space, index }: Location): number {
  return 4 * index + SPACES.indexOf(space);
}
