import { axpby, axpbyBuiltAnew, dot, fresh, logabs, poly, rmsdiff, sum, wave } from '../formulas.ts';
import { Ki, Mi } from '../operands.ts';
import { againstPeers, type Group } from '../workload.ts';

/** Fused formulas and reductions. */
export const vector: Group = {
  name: 'vector',
  title: 'Vector formulas, float64',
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
