import { type SpawnSyncReturns, spawnSync } from 'node:child_process';
import {
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import ts from 'typescript';
import { root } from '../../build/paths.ts';
import type { Use } from './snapshot.ts';

const RUNNER = fileURLToPath(new URL('runner.mjs', import.meta.url));

const OPTIONS: ts.CompilerOptions = {
  strict: true,
  noEmit: true,
  allowJs: true,
  target: ts.ScriptTarget.ES2022,
  lib: ['lib.es2022.d.ts'],
  module: ts.ModuleKind.NodeNext,
  types: ['node'],
  typeRoots: [join(root, 'node_modules', '@types')],
};

/** A checked program, whose last statements are one for each use. */
export interface Compiled {
  readonly program: ts.Program;
  readonly source: ts.SourceFile;
}

/** A temporary project that has a built package installed, and uses it by name, as a user's does. */
export class Client {
  readonly #folder = mkdtempSync(join(tmpdir(), 'lanewise-client-'));
  readonly #packageRoot: string;
  readonly #imports: string;

  /** `scopeFile` is a module whose exports the uses may name: the entry points and the samples. */
  constructor(packageRoot: string, scopeFile: string) {
    this.#packageRoot = packageRoot;
    mkdirSync(join(this.#folder, 'node_modules'));
    symlinkSync(packageRoot, join(this.#folder, 'node_modules', 'lanewise'), 'junction');
    copyFileSync(scopeFile, join(this.#folder, 'scope.mjs'));
    const names = readFileSync(scopeFile, 'utf8').match(/(?<=^export (const|\* as) )\w+/gm) ?? [];
    this.#imports = `import { ${names.join(', ')} } from './scope.mjs';`;
  }

  /** Makes a program of the uses. Each has its own function, since flow analysis is quadratic in a long block. */
  compile(uses: readonly Use[]): Compiled {
    const file = join(this.#folder, 'uses.mts');
    const lines = uses.map(
      ({ code, result }) =>
        `() => { const result = ${code}; ${result ? `result satisfies ${result};` : ''} };`,
    );
    writeFileSync(file, [this.#imports, ...lines].join('\n'));
    const program = ts.createProgram([file], OPTIONS);
    const source = program.getSourceFile(file);
    if (source === undefined) throw new Error(`${file} was not read.`);
    return { program, source };
  }

  /** Why each use does not meet its requirement, or undefined where it does. */
  faults(uses: readonly Use[]): (string | undefined)[] {
    const atRunTime = this.runTimeFaults(uses.filter(({ requirement }) => requirement !== 'compiles'));
    const inTypes = this.typeFaults(uses.filter(({ requirement }) => requirement !== 'true'));
    return uses.map((use) => [inTypes.get(use), atRunTime.get(use)].filter(Boolean).join('; ') || undefined);
  }

  /** The uses that do not compile, each with its first error. */
  typeFaults(uses: readonly Use[]): Map<Use, string> {
    const { program, source } = this.compile(uses);
    const faults = new Map<Use, string>();
    const errors = [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)];
    for (const { start = 0, messageText } of errors.reverse()) {
      const message = ts.flattenDiagnosticMessageText(messageText, '\n').split('\n')[0];
      const { line } = source.getLineAndCharacterOfPosition(start);
      if (line === 0) throw new Error(message);
      faults.set(uses[line - 1], `in the types: ${message}`);
    }
    return faults;
  }

  /** The uses that fail in a new process, each with its error. */
  runTimeFaults(uses: readonly Use[]): Map<Use, string> {
    const scopeFile = pathToFileURL(join(this.#folder, 'scope.mjs')).href;
    const { status, stderr } = this.#node([RUNNER], JSON.stringify({ scopeFile, uses }));
    if (status !== 0) throw new Error(`The uses could not be run: ${stderr}`);
    const faults: (string | null)[] = JSON.parse(readFileSync(join(this.#folder, 'faults.json'), 'utf8'));
    return new Map(
      faults.flatMap((fault, i) => (fault === null ? [] : [[uses[i], `at run time: ${fault}`]])),
    );
  }

  /** Why a command line fails, or undefined if it succeeds. Its first word is a `bin` of the package. */
  commandFault(line: string): string | undefined {
    const [name, ...args] = line.split(' ');
    const { bin } = JSON.parse(readFileSync(join(this.#packageRoot, 'package.json'), 'utf8'));
    if (bin?.[name] === undefined) return 'the package has no such command';
    const { status, stderr } = this.#node([join(this.#packageRoot, bin[name]), ...args]);
    return status === 0 ? undefined : `status ${status}: ${stderr.split('\n')[0]}`;
  }

  /** Deletes the project. */
  remove(): void {
    rmSync(this.#folder, { recursive: true });
  }

  #node(args: readonly string[], input = ''): SpawnSyncReturns<string> {
    return spawnSync(process.execPath, args, { cwd: this.#folder, input, encoding: 'utf8' });
  }
}
