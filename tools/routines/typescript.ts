// The TypeScript that follows from the records: the interface `Routines`, and each back end's object of that type.
import { capitalised } from '../operations/names.ts';
import type { Implemented } from './bodies.ts';
import { frameOf, HEADER_WORDS, OPERAND_WORDS, type Placed } from './frame.ts';
import type { ArrayPart } from './kinds.ts';
import { cutParameters, isList, type List, type Parameter, type Routine } from './records.ts';

const IMPORT_ROUTINES = "import type { Routines } from '../common/routines.generated.ts';";

/** A parameter in a call, and the expression for its value. */
interface Argument extends Placed {
  readonly value: string;
}

/** The import of those of `names` that `code` uses. */
function importUsed(code: string, names: readonly string[], from: string, keyword = 'import'): string {
  const used = names.filter((name) => new RegExp(`\\b${name}\\b`).test(code));
  return used.length > 0 ? `${keyword} { ${used.join(', ')} } from '${from}';\n` : '';
}

function importFrame(code: string): string {
  const names = ['frame', 'putBand', 'putBandMemory', 'putComplex', 'putIndices', 'putPattern', 'putStrided'];
  return importUsed(code, names, '../compiled/frame.ts');
}

function tsdoc(text: string, indent = ''): string {
  return [
    '/**',
    ...text
      .trim()
      .split('\n')
      .map((line) => ` * ${line}`.trimEnd()),
    ' */',
  ]
    .map((line) => `${indent}${line}\n`)
    .join('');
}

function declared(parameter: Parameter | List): string {
  if (isList(parameter)) return `${parameter.name}: readonly ${parameter.list}[]`;
  return `${parameter.name}${parameter.isOptional ? '?' : ''}: ${parameter.kind.typescript}`;
}

function objectType(name: string, doc: string, members: readonly string[]): string {
  return `${tsdoc(doc)}export interface ${name} {\n${members.map((member) => `  readonly ${member};\n`).join('')}}\n\n`;
}

/** The interface, and the types of its jobs, lists and results. */
export function declarations(routines: readonly Routine[]): string {
  let types = '';
  const methods = routines.map(({ name, doc, job, parameters, results }): string => {
    const names = Object.keys(results);
    const result = names.length > 1 ? `${capitalised(name)}Results` : names.length === 1 ? 'number' : 'void';
    for (const { list, of } of parameters.filter(isList))
      types += objectType(list, `An item of a list that \`${name}\` takes.`, of.map(declared));
    if (job) types += objectType(job, doc, parameters.map(declared));
    if (names.length > 1)
      types += objectType(
        result,
        `What \`${name}\` gives.`,
        names.map((each) => `${each}: number`),
      );
    return `${tsdoc(doc, '  ')}  ${name}(${job ? `job: ${job}` : parameters.map(declared).join(', ')}): ${result};\n`;
  });
  const words = Math.max(...routines.map(frameOf).map(({ words, operands }) => words + operands));
  const code = `${types}/**
 * The operations on whole arrays, which cannot be fused into a formula. The caller has checked that the operands are
 * live, that vectors are contiguous, and that an operand which is written overlaps no other.
 */
export interface Routines {
${methods.join('')}}

/** The words of the longest frame, with one more for each of its arrays. */
export const FRAME_WORDS = ${words};
`;
  const core = {
    compressed: ['Compressed', 'Pattern'],
    dtype: ['Complex'],
    strided: ['Strided'],
    structured: ['Structured'],
  };
  const imports = Object.entries(core).map(([file, names]) =>
    importUsed(code, names, `../../core/${file}.ts`, 'import type'),
  );
  return `${imports.join('')}\n${code}`;
}

function importsOf(pairs: readonly (readonly [name?: string, file?: string])[]): string {
  return pairs.map(([name, file]) => (file ? `import { ${name} } from './${file}';\n` : '')).join('');
}

/** The js back end's routines. */
export function jsRoutines(routines: readonly Implemented[]): string {
  return `${IMPORT_ROUTINES}
${importsOf(routines.map(({ name, jsFile }) => [name, jsFile]))}
/** The routines as plain loops. */
export const jsRoutines: Routines = { ${routines.map(({ name }) => name).join(', ')} };
`;
}

/** A routine's parameters as a function takes them, or as a call passes on what `change` makes of each. */
function signature({ job, parameters }: Routine, change?: (parameter: Parameter | List) => string): string {
  const items = parameters.map((each): string => {
    if (change === undefined)
      return isList(each) || each.fallback === undefined ? each.name : `${each.name} = ${each.fallback}`;
    return job && change(each) !== each.name ? `${each.name}: ${change(each)}` : change(each);
  });
  return job ? `{ ${items.join(', ')} }` : items.join(', ');
}

/** The statements that write a call's scalars into the frame, and its arrays in their order. */
function marshalled(routine: Routine): { statements: string[]; arrays: [Argument, ArrayPart][] } {
  const { parameters, firstScalar } = frameOf(routine);
  const statements: string[] = [];
  const given: Argument[] = [];
  const put = ({ kind, scalar, fallback }: Placed, value: string, isMember = false): string[] =>
    kind.put
      ? [kind.put(isMember && fallback ? `(${value} ?? ${fallback})` : value, firstScalar + scalar)]
      : [];
  for (const each of parameters) {
    if (!isList(each)) {
      statements.push(...put(each, each.name));
      given.push({ ...each, value: each.name });
      continue;
    }
    statements.push(`frame[${firstScalar + each.scalar}] = ${each.name}.length;`);
    for (const [i, members] of each.items.entries()) {
      const item = `${each.name}${i}`;
      statements.push(`const ${item} = ${each.name}.length > ${i} ? ${each.name}[${i}] : undefined;`);
      const puts = members.flatMap((member) => put(member, `${item}.${member.name}`, true));
      statements.push(`if (${item} !== undefined) { ${puts.join(' ')} }`);
      given.push(...members.map((member) => ({ ...member, value: `${item}?.${member.name}` })));
    }
  }
  const arrays = given.flatMap((each) => each.kind.arrays.map((part): [Argument, ArrayPart] => [each, part]));
  return { statements, arrays };
}

function returned({ results }: Routine): string[] {
  const names = Object.keys(results);
  if (names.length <= 1) return names.map(() => 'return frame[0];');
  return [`return { ${names.map((name, i) => `${name}: frame[${i}]`).join(', ')} };`];
}

function block(lines: readonly string[], indent: string): string {
  return `{\n${lines.map((line) => `${indent}  ${line}\n`).join('')}${indent}}`;
}

/** The addon's routines. Each call is written out, which skips the engine's general and slower way into native code. */
export function nativeRoutines(routines: readonly Routine[]): string {
  const methods = routines.map((routine, code): string => {
    const { statements, arrays } = marshalled(routine);
    const puts = arrays.map(
      ([{ value }, { put, path }], i) => `${put}(${HEADER_WORDS + OPERAND_WORDS * i}, ${value}${path})`,
    );
    const call = `try { addon.runRoutine(${['frame', ...puts].join(', ')}); } catch (error) { throw translate(error); }`;
    const lines = [`putHeader(target, ${code});`, ...statements, call, ...returned(routine)];
    return `    ${routine.name}(${signature(routine)}) ${block(lines, '    ')},\n`;
  });
  return `${IMPORT_ROUTINES}
${importFrame(methods.join(''))}import type { Addon } from './addon.ts';
import { putHeader } from './calls.ts';
import { translate } from './refusal.ts';

/** The routines on the kernels of \`addon.targets[target]\`. A call allocates nothing but an object of several results. */
export function nativeRoutines(addon: Addon, target: number): Routines {
  return {
${methods.join('')}  };
}
`;
}

/** A call of the module on staged operands, or of the TypeScript body if they do not fit or are not worth staging. */
function stagedCall(routine: Routine, code: number): string {
  const { statements, arrays } = marshalled(routine);
  const operands = arrays.map(([{ value }, { put, path }]) =>
    put === 'putStrided'
      ? value + path
      : put === 'putIndices'
        ? `indicesOf(${value}${path})`
        : `slotsOf(${value})`,
  );
  const accesses = arrays.map(([{ access, upTo, updateIf }, { readUnder }]): string => {
    if (upTo !== undefined) return String(Object.keys(routine.results).indexOf(upTo));
    if (updateIf !== undefined) return `${updateIf} ? 'update' : 'write'`;
    return `'${readUnder?.includes(access) ? 'read' : access}'`;
  });
  const reasons = [
    ...(routine.javascriptIf ? [`(${routine.javascriptIf})`] : []),
    ...arrays.flatMap(([{ value, access, kindName }]) =>
      kindName === 'band' ? [`!isBandWorthStaging(${value}, ${access !== 'read'})`] : [],
    ),
    `!runStaged(engine, ${code}, ${frameOf(routine).words}, ${Object.keys(routine.results).length}, [${operands.join(', ')}], [${accesses.join(', ')}])`,
  ];
  const fallback = `return jsRoutines.${routine.name}(${signature(routine, ({ name }) => name)});`;
  const lines = [...statements, `if (${reasons.join(' || ')}) ${fallback}`, ...returned(routine)];
  return `(${signature(routine)}) => ${block(lines, '  ')}`;
}

/** A call of `whole` on one piece after another. */
function splitCall(
  routine: Routine,
  { along, cached, overlap, combine, unless }: NonNullable<Routine['split']>,
  whole: string,
): string {
  const cut = cutParameters(routine);
  const isAlongRows = ({ extents }: Parameter): boolean => extents.length === 2 && extents[0] === along;
  const piece = signature(routine, (each) => {
    if (isList(each) || !cut.includes(each)) return each.name;
    const part = `${isAlongRows(each) ? 'someRows' : 'someColumns'}(${each.name}, pieceStart, pieceLength)`;
    return each.isOptional ? `${each.name} && ${part}` : part;
  });
  const extent = `${cut[0].name}.${isAlongRows(cut[0]) ? 'rows' : 'cols'}`;
  const most = cached
    ? `cachedLength(${cut[0].name})`
    : `stagedLength([${cut.map(({ name }) => name).join(', ')}], ${extent})`;
  const run = combine ? `${whole}(${piece})` : `{ ${whole}(${piece}); return 0; }`;
  const pieces = `inPieces(${extent}, ${unless ? `${unless} ? Infinity : ` : ''}${most}, (pieceStart, pieceLength) => ${run}, '${combine ?? 'sum'}', ${overlap})`;
  return `(${signature(routine)}) => ${block([combine ? `return ${pieces};` : `${pieces};`], '  ')}`;
}

/** The WebAssembly module's routines. */
export function wasmRoutines(routines: readonly Implemented[]): string {
  const constants: string[] = [];
  const members = routines.map((routine, code): string => {
    const { name, split } = routine;
    const define = (prefix: string, value: string): string => {
      constants.push(`  const ${prefix}${capitalised(name)}: Routines['${name}'] = ${value};\n`);
      return prefix + capitalised(name);
    };
    let outermost = define('staged', stagedCall(routine, code));
    if (split?.by) outermost = define('divided', `${split.by}({ whole: ${outermost}, engine })`);
    if (split?.along) outermost = define('cut', splitCall(routine, split, outermost));
    return `    ${name}: ${outermost},\n`;
  });
  const code = constants.join('');
  const imports = [
    importUsed(code, ['slotsOf'], '../../core/bands.ts'),
    importFrame(code),
    importsOf(routines.map(({ split, splitFile }) => [split?.by, splitFile])),
    importUsed(code, ['cachedLength', 'inPieces', 'someColumns', 'someRows', 'stagedLength'], './pieces.ts'),
    importUsed(code, ['isResident'], './resident.ts'),
    importUsed(code, ['indicesOf', 'isBandWorthStaging', 'runStaged'], './staging.ts'),
  ];
  return `${IMPORT_ROUTINES}
import { jsRoutines } from '../js/routines.generated.ts';
import type { Engine } from './instance.ts';
${imports.join('')}
/** The routines on the module, for operands of any size. */
export function wasmRoutines(engine: Engine): Routines {
${code}  return {
${members.join('')}  };
}
`;
}
