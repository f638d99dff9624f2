import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { check, NodePeers, type Operands, type Peer, type Timed, takeTurns, toleranceFor } from '#harness';
import type { SideChoice } from './node-peer.ts';
import { type NumpyChoice, type NumpyCode, startNumpyPeer } from './peers/python.ts';
import type { Group, Row, Side, Timing } from './tables/workload.ts';

/** Measures one row after another, and keeps the processes that may serve more than one. */
export class RowMeasurer {
  readonly #seconds: number;
  readonly #nodePeers = new NodePeers<SideChoice>(new URL('node-peer.js', import.meta.url));
  readonly #folder = mkdtempSync(join(tmpdir(), 'lanewise-bench-'));
  /** By whether the process keeps its heap. */
  readonly #numpyPeers = new Map<boolean, Peer<NumpyChoice>>();

  /** `seconds` is the time that each side is given for its rounds, and 0 to check the values alone. */
  constructor(seconds: number) {
    this.#seconds = seconds;
    process.once('exit', () => rmSync(this.#folder, { recursive: true }));
  }

  /** Checks that these sides of a row compute the same values, and times them. */
  async measure(group: Group, row: Row, sides: readonly Side[], backend: string): Promise<Timing[]> {
    // The Node processes make their operands while this one makes Python's.
    const inNode = sides.map((side) => side.runner !== 'numpy' && this.#inNode(group, row, side, backend));
    const { workload } = sides.find(({ runner }) => runner === 'numpy') ?? sides[0];
    const operands = workload.operands(this.#seconds === 0 || inNode.every(Boolean));
    const contenders = await Promise.all(
      inNode.map((contender) => contender || this.#inPython(group, workload.numpy, operands)),
    );
    const checks = await check(contenders, { tolerance: toleranceFor(operands) });
    for (const [i, { difference }] of checks.entries()) {
      if (difference)
        throw new Error(`${row.name}: ${sides[i].label} and ${sides[0].label} differ: ${difference}`);
    }
    if (this.#seconds === 0) return sides.map((side, i) => ({ side, seconds: checks[i].seconds }));
    const times = await takeTurns(contenders, this.#seconds * (group.isSlowToWarmUp ? 4 : 1));
    // In a new process the call sites see one workload, so that no row's time depends on the rows before it.
    this.#nodePeers.close();
    return sides.map((side, i) => ({ side, seconds: times[i] }));
  }

  /** Ends the processes. */
  close(): void {
    this.#nodePeers.close();
    for (const peer of this.#numpyPeers.values()) peer.close();
  }

  async #inNode(group: Group, row: Row, side: Side, backend: string): Promise<Timed> {
    const index = row.sides.indexOf(side);
    const peer = this.#nodePeers.get(backend, side.threads ?? 1, `${side.runner} ${index}`);
    const choice = { group: group.name, row: row.name, side: index, isOnlyChecked: this.#seconds === 0 };
    await peer.ask({ do: 'select', choice });
    return peer;
  }

  async #inPython({ keepsNumpyHeap = false }: Group, code: NumpyCode, operands: Operands): Promise<Timed> {
    const peer = this.#numpyPeers.get(keepsNumpyHeap) ?? startNumpyPeer(keepsNumpyHeap);
    this.#numpyPeers.set(keepsNumpyHeap, peer);
    const arrays = Object.entries(operands).map(([name, array]) => {
      const path = join(this.#folder, name);
      writeFileSync(path, array);
      return { name, path, dtype: array.constructor.name.replace(/^Big|Array$/g, '').toLowerCase() };
    });
    await peer.ask({ do: 'select', choice: { code, arrays } });
    return peer;
  }
}
