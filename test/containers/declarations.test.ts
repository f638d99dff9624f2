import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, it } from 'vitest';

const root = fileURLToPath(new URL('../..', import.meta.url));

it.skipIf(!existsSync(join(root, 'dist/index.d.ts')))(
  'the built declarations are valid, and pass the type tests',
  () => {
    const directory = join(root, 'test/types');
    // Without the repository's `paths`, 'lanewise' resolves through package.json, as it does for a user.
    const program = ts.createProgram(
      readdirSync(directory)
        .filter((file) => file.endsWith('.test-d.ts'))
        .map((file) => join(directory, file)),
      {
        strict: true,
        noEmit: true,
        target: ts.ScriptTarget.ES2022,
        lib: ['lib.es2022.d.ts'],
        module: ts.ModuleKind.NodeNext,
        types: ['node'],
      },
    );
    const ours = program.getSourceFiles().filter(({ fileName }) => !fileName.includes('/node_modules/'));
    const faults = ours
      .flatMap((file) => program.getSemanticDiagnostics(file))
      .map(
        ({ file, start, messageText }) =>
          `${file?.fileName}@${start}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`,
      );
    expect(ours.map(({ fileName }) => fileName).filter((name) => name.startsWith(join(root, 'lib')))).toEqual(
      [],
    );
    expect(faults).toEqual([]);
  },
);
