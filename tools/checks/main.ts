// The checks of structure that CI runs: `tsx tools/checks/main.ts CHECK`. `objects [ARCH]` needs a build.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cmakeFolder, root } from '../build/paths.ts';
import { filesUnder } from '../build/step.ts';
import { layerFaults } from './layers.ts';
import { instructionFaults, linkageFaults } from './objects.ts';
import { realmFaults } from './realms.ts';

/** For each file that a check looks at, its faults. */
type Findings = string[][];

function checkSources(faultsOf: (file: string, source: string) => string[]): Findings {
  return filesUnder('lib').map((file) => faultsOf(file, readFileSync(file, 'utf8')));
}

function checkObjects(arch: string): Findings {
  const folder = cmakeFolder(arch);
  const units: { command: string }[] = JSON.parse(
    readFileSync(join(folder, 'compile_commands.json'), 'utf8'),
  );
  return units.flatMap(({ command }): Findings => {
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
}

process.chdir(root);
const [check, arch = process.arch] = process.argv.slice(2);
const checks: Record<string, () => Findings> = {
  layers: (): Findings => checkSources(layerFaults),
  realms: (): Findings => checkSources(realmFaults),
  objects: (): Findings => checkObjects(arch),
};
if (!Object.hasOwn(checks, check)) throw new Error('Name a check: layers, realms, or objects [ARCH].');
const findings = checks[check]();
const faults = findings.flat();
for (const fault of faults) console.error(fault);
console.log(`${check}: ${faults.length} faults in ${findings.length} files`);
if (faults.length > 0 || findings.length === 0) process.exitCode = 1;
