import { parseArgs } from 'node:util';
import { listOf, runCommand } from './command.ts';
import { generate } from './generate.ts';
import { readLibrary } from './records/library.ts';
import { subset } from './records/subset.ts';

const USAGE = `Writes the SIMD primitives as C++ headers, with their conformance tests and their table of variants.

  --out DIR           where to write (default: build/generated)
  --classes A,B       these classes, and what they depend on
  --primitives A,B    these primitives, and what they depend on
  --targets A,B       only these targets
  --records DIR       where to read (default: src/simd)`;

await runCommand((): void => {
  const list = { type: 'string', multiple: true } as const;
  const { values } = parseArgs({
    options: {
      out: { type: 'string', default: 'build/generated' },
      records: { type: 'string' },
      classes: list,
      primitives: list,
      targets: list,
      help: { type: 'boolean' },
    },
  });
  if (values.help) {
    console.log(USAGE);
    return;
  }
  const library = subset(readLibrary(values.records), {
    classes: listOf(values.classes),
    primitives: listOf(values.primitives),
    targets: listOf(values.targets),
  });
  const changed = generate(library, values.out);
  console.log(`${library.primitives.length} primitives in ${values.out}: ${changed} files changed`);
});
