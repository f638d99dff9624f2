// A process that runs clang on each job that its parent sends, and answers with what went wrong, or with ''.
import { type ClangJob, runClang } from './wasm-compiler.ts';

process.on('message', (job: ClangJob): void => {
  runClang(job).then(
    (): unknown => process.send?.(''),
    (error: Error): unknown => process.send?.(error.message),
  );
});
