// The checks of structure that CI runs: `tsx tools/checks/main.ts CHECK`. `objects [ARCH]` needs a build.
import { readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { cmakeFolder, root } from '../build/paths.ts';
import { filesUnder } from '../build/step.ts';
import { cycleFaults, SOURCE_FILE } from './cycles.ts';
import { layerFaults } from './layers.ts';
import { instructionFaults, linkageFaults } from './objects.ts';
import { realmFaults } from './realms.ts';

/** What a check found, and how many files it read. */
interface Findings {
  readonly faults: readonly string[];
  readonly files: number;
}

function byFile(faults: readonly string[][]): Findings {
  return { faults: faults.flat(), files: faults.length };
}

function checkLibrary(faultsOf: (file: string, source: string) => string[]): Findings {
  return byFile(filesUnder('lib').map((file) => faultsOf(file, readFileSync(file, 'utf8'))));
}

function checkCycles(): Findings {
  const files = ['lib', 'bench', 'tools', 'examples', 'binding']
    .flatMap(filesUnder)
    .map((file): string => file.replaceAll(sep, '/'))
    .filter((file): boolean => SOURCE_FILE.test(file) && !file.includes('/node_modules/'));
  const sources = new Map(files.map((file): [string, string] => [file, readFileSync(file, 'utf8')]));
  const paths: Record<string, string[]> = JSON.parse(readFileSync('tsconfig.json', 'utf8')).compilerOptions
    .paths;
  const aliases = Object.fromEntries(Object.entries(paths).map(([name, [file]]): string[] => [name, file]));
  return { faults: cycleFaults(sources, aliases), files: files.length };
}

function checkObjects(arch: string): Findings {
  const folder = cmakeFolder(arch);
  const units: { command: string }[] = JSON.parse(
    readFileSync(join(folder, 'compile_commands.json'), 'utf8'),
  );
  const faults = units.flatMap(({ command }): string[][] => {
    const output = / -o (CMakeFiles\/(?:shared|addon|kernels_(\w+))\.dir\/\S+)/.exec(command);
    if (!output) return [];
    const object = join(folder, output[1]);
    const target = output.at(2);
    return [
      [
        ...(arch === 'x64' ? instructionFaults(object, target ?? 'scalar') : []),
        ...(target ? linkageFaults(object, target) : []),
      ],
    ];
  });
  return byFile(faults);
}

process.chdir(root);
const [check, arch = process.arch] = process.argv.slice(2);
const checks: Record<string, () => Findings> = {
  layers: (): Findings => checkLibrary(layerFaults),
  cycles: checkCycles,
  realms: (): Findings => checkLibrary(realmFaults),
  objects: (): Findings => checkObjects(arch),
};
if (!Object.hasOwn(checks, check))
  throw new Error('Name a check: layers, cycles, realms, or objects [ARCH].');
const { faults, files } = checks[check]();
for (const fault of faults) console.error(fault);
console.log(`${check}: ${faults.length} faults in ${files} files`);
if (faults.length > 0 || files === 0) process.exitCode = 1;
