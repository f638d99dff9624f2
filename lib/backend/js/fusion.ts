// A loop over a tile costs about the same whatever arithmetic it does, so one loop does a product and the sum after it.
import type { Instruction, Location } from '../common/program.ts';

/** An instruction, or two of them as one: then it computes `name(a * b, c)`, and the product is still rounded. */
export interface FusedInstruction extends Instruction {
  readonly hasProduct?: boolean;
}

/** The instructions of a pass, with each float64 product that only the next sum or difference reads taken into that. */
export function fused(instructions: readonly Instruction[]): FusedInstruction[] {
  const result: FusedInstruction[] = [];
  /** The registers that are read later, before they are written. */
  const live = new Set<number>();
  for (let i = instructions.length - 1; i >= 0; i--) {
    const { destination } = instructions[i];
    if (destination.space === 'register') live.delete(destination.index);
    const pair = i > 0 ? fusedPair(instructions[i - 1], instructions[i], live) : undefined;
    const instruction = pair ?? instructions[i];
    for (const { space, index } of instruction.sources) if (space === 'register') live.add(index);
    result.push(instruction);
    if (pair !== undefined) i--;
  }
  return result.reverse();
}

function fusedPair(
  product: Instruction,
  user: Instruction,
  live: ReadonlySet<number>,
): FusedInstruction | undefined {
  const { space, index, dtype } = product.destination;
  if (product.name !== 'mul' || dtype !== 'float64' || space !== 'register' || live.has(index))
    return undefined;
  const isProduct = (source: Location): boolean => source.space === space && source.index === index;
  const others = user.sources.filter((source) => !isProduct(source));
  const suits = user.name === 'add' || (user.name === 'sub' && isProduct(user.sources[0]));
  if (!suits || others.length !== 1) return undefined;
  const factors = product.sources[0].space === 'slot' ? product.sources.toReversed() : product.sources;
  return factors[0].space === 'slot'
    ? undefined
    : { ...user, sources: [...factors, ...others], hasProduct: true };
}
