import { Ki } from '#harness';
import type { Group, Row, Side, Workload } from '../tables/workload.ts';
import { gemm } from './dense-products.ts';
import { axpby, dot, logabs, poly, wave } from './formulas.ts';

const LABELS = { loop: 'JS loop', 'numpy-ts': 'numpy-ts', 'tfjs-wasm': 'tfjs-wasm' };

type Peer = keyof typeof LABELS;

function row(name: string, workload: Workload, peers: readonly Peer[], target?: number): Row {
  const sides = peers.map(
    (runner, i): Side => ({ label: LABELS[runner], runner, workload, target: i === 0 ? target : undefined }),
  );
  return { name, sides: [{ label: 'Lanewise', runner: 'lanewise', workload }, ...sides] };
}

/** Lanewise copies the caller's arrays in and out within the time. Its peers' operands are in their heaps already. */
export const wasm: Group = {
  name: 'wasm',
  title: 'The WebAssembly back end',
  backend: 'wasm',
  rows: [
    row('wave 32Ki', wave(32 * Ki), ['loop', 'numpy-ts'], 2),
    row('logabs 32Ki', logabs(32 * Ki), ['loop', 'numpy-ts']),
    row('axpby 32Ki', axpby(32 * Ki), ['loop', 'numpy-ts']),
    row('poly 32Ki', poly(32 * Ki), ['loop']),
    row('dot 32Ki', dot(32 * Ki), ['loop', 'numpy-ts']),
    row('gemm64 1024', gemm('float64', 1024), ['numpy-ts'], 1.2),
    row('gemm32 1024', gemm('float32', 1024), ['tfjs-wasm', 'numpy-ts'], 0.9),
  ],
};
