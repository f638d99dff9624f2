import { spawnSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { basename, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { listOf, runCommand } from './command.ts';
import { allowedTargets, DEFAULT_COMPILER } from './compiler.ts';
import { buildConformance } from './conformance-build.ts';
import { buildWasmConformance, runWasmConformance } from './conformance-wasm.ts';
import { testedTargets } from './emit/conformance.ts';
import { readLibrary } from './records/library.ts';
import { subset } from './records/subset.ts';
import { InputError } from './records/yaml-file.ts';

const USAGE = `Builds and runs the conformance tests of the SIMD primitives, for the targets that this CPU has.

  --all               also compile this architecture's other targets
  --arm64             cross-compile for arm64 and run under qemu-aarch64
  --wasm              compile for WebAssembly with @yowasp/clang and run in this Node
  --classes A,B       only these classes, and what they depend on
  --primitives A,B    only these primitives, and what they depend on
  --compiler NAME     default: $CXX or c++, or aarch64-linux-gnu-g++ with --arm64
  --flag=FLAG         one more flag for the compiler and the linker; may be repeated
  --seed N            default: 1
  --rounds N          random trials of each variant, after the edge values (default: 300)
  --jobs N            default: one for each core
  --out DIR           default: build/conformance/<compiler>`;

function count(option: string, text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text))
    throw new InputError(`--${option}: expected a positive integer, got "${text}"`);
  return Number(text);
}

await runCommand(async (): Promise<void> => {
  const list = { type: 'string', multiple: true } as const;
  const { values } = parseArgs({
    options: {
      all: { type: 'boolean' },
      arm64: { type: 'boolean' },
      wasm: { type: 'boolean' },
      classes: list,
      primitives: list,
      compiler: { type: 'string' },
      flag: list,
      seed: { type: 'string', default: '1' },
      rounds: { type: 'string', default: '300' },
      jobs: { type: 'string', default: String(availableParallelism()) },
      out: { type: 'string' },
      help: { type: 'boolean' },
    },
  });
  if (values.help) {
    console.log(USAGE);
    return;
  }
  const trials = [count('seed', values.seed), count('rounds', values.rounds)].map(String);
  const compiler = values.compiler ?? (values.arm64 ? 'aarch64-linux-gnu-g++' : DEFAULT_COMPILER);
  const library = subset(readLibrary(), {
    classes: listOf(values.classes),
    primitives: listOf(values.primitives),
  });
  if (values.wasm) {
    const clash = (['all', 'arm64', 'compiler', 'out'] as const).find((name) => values[name] !== undefined);
    if (clash) throw new InputError(`--wasm cannot be combined with --${clash}`);
    const module = await buildWasmConformance(library, values.flag ?? [], count('jobs', values.jobs));
    process.exitCode = await runWasmConformance(module, trials);
    return;
  }
  const machine = values.arm64 ? 'arm64' : process.arch;
  const possible = testedTargets(library).filter(({ architecture = machine }) => architecture === machine);

  const program = await buildConformance({
    library,
    targets:
      values.all || values.arm64 ? possible : await allowedTargets(compiler, ['-march=native'], possible),
    compiler,
    directory: resolve(
      values.out ?? `build/conformance/${basename(compiler)}${values.arm64 ? '-arm64' : ''}`,
    ),
    flags: [...(values.arm64 ? ['-static'] : []), ...(values.flag ?? [])],
    jobs: count('jobs', values.jobs),
  });
  const [command, ...args] = [...(values.arm64 ? ['qemu-aarch64'] : []), program, ...trials];
  const { status, error } = spawnSync(command, args, { stdio: 'inherit' });
  if (error) throw error;
  process.exitCode = status ?? 1;
});
