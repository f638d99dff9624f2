// A process that runs clang on each job that its parent sends, and replies with the error message, or with ''.
import { setFlagsFromString } from 'node:v8';
import { type ClangJob, runClang } from './wasm-compiler.ts';

// By default the engine spends longer optimising clang's rarely run functions than that saves.
setFlagsFromString('--wasm-tiering-budget=100000000');

process.on('message', (job: ClangJob): void => {
  runClang(job).then(
    (): unknown => process.send?.(''),
    (error: Error): unknown => process.send?.(error.message),
  );
});
