import { execFileSync } from 'node:child_process';

/** The x86 instruction sets, from the narrowest, by the names of the targets that may use them. */
const LEVELS = ['scalar', 'sse', 'avx2', 'avx512'];

const PREFIXES = /^((66|67|f0|f2|f3|2e|3e|26|36|64|65|4[0-9a-f]) )*/;
const AFTER_SSE2 = /^(popcnt|addsubp|haddp|hsubp|lddqu|movddup|movshdup|movsldup|fisttp)/;

/** What the compiler may call on its own, with no header included. */
const COMPILER_SUPPORT = /^(mem(cpy|move|set|cmp)|__stack_chk_(fail|guard)|_GLOBAL_OFFSET_TABLE_)$/;

function linesOf(tool: string, args: readonly string[]): string[] {
  return execFileSync(tool, args, { encoding: 'utf8', maxBuffer: 2 ** 29 }).split('\n');
}

/** The narrowest target that may hold an instruction, from its encoding; none for BMI, which no target checks for. */
function levelOf(bytes: string, mnemonic: string): string | undefined {
  const opcode = bytes.replace(PREFIXES, '');
  if (opcode.startsWith('62') || /^k/.test(mnemonic)) return 'avx512';
  if (/^c[45]/.test(opcode)) return mnemonic.startsWith('v') ? 'avx2' : undefined;
  if (/^(lzcnt|movbe)/.test(mnemonic)) return undefined;
  return /^0f 3[8a]/.test(opcode) || AFTER_SSE2.test(mnemonic) ? 'sse' : 'scalar';
}

/** The instructions in an x86-64 object that a CPU chosen for `target` may lack. Shared code counts as `scalar`. */
export function instructionFaults(object: string, target: string): string[] {
  const tooWide = new Set<string>();
  for (const line of linesOf('objdump', ['--disassemble', '--insn-width=16', object])) {
    const [, bytes, instruction] = line.split('\t');
    if (instruction === undefined) continue;
    const [mnemonic] = instruction.split(' ');
    const level = levelOf(bytes, mnemonic);
    if (level === undefined || LEVELS.indexOf(level) > LEVELS.indexOf(target)) tooWide.add(mnemonic);
  }
  return tooWide.size > 0 ? [`${object}: too wide for ${target}: ${[...tooWide].join(', ')}`] : [];
}

/**
 * The ways in which a target's object could run before that target is chosen, or depend on a library. The linker
 * keeps one copy of a weak symbol for all objects, and may keep the widest.
 */
export function linkageFaults(object: string, target: string): string[] {
  const faults: string[] = [];
  for (const line of linesOf('nm', ['--demangle', object])) {
    const [, kind, name] = /^.{16} (.) (.*)$/.exec(line) ?? [];
    if (/^[WVu]$/.test(kind) && !name.includes(`lanewise::${target}::`)) faults.push(`weak symbol ${name}`);
    if (kind === 'U' && !name.includes('lanewise::') && !COMPILER_SUPPORT.test(name))
      faults.push(`calls ${name}`);
  }
  if (
    linesOf('readelf', ['--sections', '--wide', object]).some((line) => / \.(init_array|ctors)/.test(line))
  ) {
    faults.push('has a static initialiser');
  }
  return faults.map((fault) => `${object}: ${fault}`);
}
