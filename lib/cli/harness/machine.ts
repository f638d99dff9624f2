import { availableParallelism, cpus } from 'node:os';

/** Where the figures are from. */
export interface Machine {
  readonly cpu: string;
  /** How many CPUs the process may use. */
  readonly cores: number;
  readonly platform: string;
  readonly arch: string;
  /** The name and the version of the JavaScript runtime. */
  readonly runtime: string;
}

/** Describes this machine. */
export function machine(): Machine {
  const { bun, deno, node } = process.versions;
  return {
    cpu: cpus()[0]?.model.trim() || 'unknown',
    cores: availableParallelism(),
    platform: process.platform,
    arch: process.arch,
    runtime: bun ? `Bun ${bun}` : deno ? `Deno ${deno}` : `Node ${node}`,
  };
}

/** A machine in one line. */
export function machineLine({ cpu, cores, platform, arch, runtime }: Machine): string {
  return `${cpu}, ${cores} ${cores === 1 ? 'core' : 'cores'}, ${platform} ${arch}, ${runtime}`;
}
