import { type ChildProcess, fork } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { BuildError } from './command.ts';
import type { ClangJob } from './wasm-compiler.ts';

/** Each takes half a gigabyte, and spends its first seconds warming up. */
const MAX_COMPILERS = 6;

/** Processes that run clang. They start on demand and are reused, since the engine's JIT makes later runs faster. */
export class Compilers {
  private readonly processes: ChildProcess[] = [];

  /** Starts the jobs in order, several at a time. */
  async runAll(jobs: readonly ClangJob[]): Promise<void> {
    const wanted = Number(process.env.CMAKE_BUILD_PARALLEL_LEVEL) || availableParallelism();
    while (this.processes.length < Math.min(wanted, MAX_COMPILERS, jobs.length)) {
      this.processes.push(
        fork(new URL('wasm-worker.ts', import.meta.url), {
          execArgv: ['--import', 'tsx'],
          stdio: ['ignore', process.stderr, process.stderr, 'ipc'],
        }),
      );
    }
    const queue = jobs.values();
    await Promise.all(
      this.processes.map(async (compiler: ChildProcess): Promise<void> => {
        for (const job of queue) await runOn(compiler, job);
      }),
    );
  }

  close(): void {
    for (const compiler of this.processes) compiler.kill();
  }
}

function runOn(compiler: ChildProcess, job: ClangJob): Promise<void> {
  return new Promise((resolve: () => void, reject: (error: Error) => void): void => {
    const finish = (failure: unknown): void => {
      compiler.off('exit', onExit).off('message', finish);
      if (failure) reject(new BuildError(String(failure)));
      else resolve();
    };
    const onExit = (): void => finish(`clang died while it made ${job.outputs[0]}.`);
    compiler.on('exit', onExit).on('message', finish).send(job);
  });
}
