import { Ki, Mi } from '#harness';
import { againstPeers, type Group, type Row, type Side, type Workload } from '../tables/workload.ts';
import { axpby, axpbyBuiltAnew, dot, fresh, logabs, poly, rmsdiff, sum, wave } from './formulas.ts';

/** Fused formulas and reductions. */
export const vector: Group = {
  name: 'vector',
  title: 'Vector formulas, float64',
  isSlowToWarmUp: true,
  rows: [
    againstPeers('axpby 16', axpby(16), { numpy: 8 }),
    againstPeers('axpby 1Ki', axpby(Ki), { numpy: 5 }),
    againstPeers('axpby 1Ki, built anew', axpbyBuiltAnew(Ki), { numpy: 1.5 }),
    againstPeers('axpby 32Ki', axpby(32 * Ki), { numpy: 2.5 }),
    againstPeers('axpby 4Mi', axpby(4 * Mi), { numpy: 1.4 }),
    againstPeers('fresh 4Mi', fresh(4 * Mi), { numpy: 1 }),
    againstPeers('poly 32Ki', poly(32 * Ki), { numpy: 3 }),
    againstPeers('logabs 32Ki', logabs(32 * Ki), { numpy: 1 }),
    againstPeers('wave 32Ki', wave(32 * Ki), { numpy: 5 }),
    againstPeers('sum 32Ki', sum(32 * Ki), { numpy: 2 }),
    againstPeers('dot 32Ki', dot(32 * Ki), { numpy: 1 }),
    againstPeers('rmsdiff 32Ki', rmsdiff(32 * Ki), { numpy: 2.5 }),
  ],
};

function besideLibraries(name: string, workload: Workload): Row {
  const libraries = (['numpy-ts', 'simsimd'] as const).filter((library) => workload[library]);
  const sides = libraries.map((runner): Side => ({ label: runner, runner, workload }));
  return { name, sides: [{ label: 'Lanewise', runner: 'lanewise', workload }, ...sides] };
}

/** numpy-ts has its operands in its own memory, and makes new results. simsimd has reductions alone. */
export const vectorInNode: Group = {
  name: 'vector-node',
  title: 'Vector formulas beside other libraries for Node',
  rows: [
    besideLibraries('axpby 1Ki', axpby(Ki)),
    besideLibraries('axpby 32Ki', axpby(32 * Ki)),
    besideLibraries('axpby 4Mi', axpby(4 * Mi)),
    besideLibraries('logabs 32Ki', logabs(32 * Ki)),
    besideLibraries('wave 32Ki', wave(32 * Ki)),
    besideLibraries('dot 16', dot(16)),
    besideLibraries('dot 32Ki', dot(32 * Ki)),
    besideLibraries('rmsdiff 32Ki', rmsdiff(32 * Ki)),
  ],
};
