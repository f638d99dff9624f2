// Every other long pass of one step runs backwards, and so starts on what the one before left in the cache. A benchmark
// repeats one call on the same arrays, which is the best case for that.
import { type Call, type FloatArray, Ki, lengthName, Mi, type Triple } from '#harness';
import { type Group, type Row, type Workload, workload } from '../tables/workload.ts';
import { axpby, type Formula, poly, wave } from './formulas.ts';

/**
 * An element-wise formula as two calls, one on each half of the arrays. Each half then has the same direction every
 * time, so an element is read again only after all the others, as if every pass ran forwards.
 */
export function inHalves(formula: Formula, length: number): Workload {
  const whole = formula(length);
  return workload({
    operands: whole.operands,
    lanewise({ x, y, out }: Triple<FloatArray>): Call {
      const [first, second] = [
        [0, length / 2],
        [length / 2, length],
      ].map((range) =>
        whole.lanewise({ x: x.subarray(...range), y: y.subarray(...range), out: out.subarray(...range) }),
      );
      return () => {
        first();
        second();
        return out;
      };
    },
    numpy: whole.numpy,
  });
}

function row(name: string, formula: Formula, length: number): Row {
  const whole = formula(length);
  return {
    name: `${name} ${lengthName(length)}`,
    sides: [
      { label: 'In halves', runner: 'lanewise', workload: inHalves(formula, length) },
      { label: 'One call', runner: 'lanewise', workload: whole },
      { label: 'NumPy', runner: 'numpy', workload: whole },
    ],
  };
}

/** How much of a formula's speed comes from the passes that run backwards. */
export const direction: Group = {
  name: 'direction',
  title: 'Formulas without and with the gain from alternating directions',
  onlyTimed: ['axpby 1Mi', 'axpby 4Mi'],
  isSlowToWarmUp: true,
  rows: [
    ...[32 * Ki, 64 * Ki, 256 * Ki, Mi, 4 * Mi].map((length) => row('axpby', axpby, length)),
    row('poly', poly, 32 * Ki),
    row('wave', wave, 32 * Ki),
  ],
};
