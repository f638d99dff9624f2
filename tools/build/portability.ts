import { GLIBC_MINOR, type System } from './systems.ts';

/** The size limit of an addon. */
export const MAX_ADDON_BYTES = 8e6;

/** An addon's run-time dependencies. */
export interface Needs {
  readonly libraries: readonly string[];
  /** The x of the newest glibc 2.x whose symbols it uses, or 0. */
  readonly glibcMinor: number;
}

/** On macOS libc++ names libstdc++ in its data, to ask whether it is loaded. Only the load commands name dependencies. */
function partWithNames(addon: Buffer): Buffer {
  const [machO, headerBytes, commandBytesAt] = [0xfeedfacf, 32, 20];
  if (addon.length < headerBytes || addon.readUInt32LE(0) !== machO) return addon;
  return addon.subarray(0, headerBytes + addon.readUInt32LE(commandBytesAt));
}

/** ELF, PE and Mach-O files all name their libraries, and ELF its symbols' versions, in zero-terminated text. */
export function needsOf(addon: Buffer): Needs {
  const text = partWithNames(addon).toString('latin1');
  const found = (pattern: RegExp): string[] => [...text.matchAll(pattern)].map((match): string => match[1]);
  return {
    libraries: [...new Set(found(/[\0/]([\w+.-]+\.(?:so(?:\.\d+)*|dylib|dll|exe))(?=\0)/gi))],
    glibcMinor: Math.max(0, ...found(/\0GLIBC_2\.(\d+)/g).map(Number)),
  };
}

/** The reasons why an addon cannot ship for a system. */
export function portabilityFaults(addon: Buffer, system: System): string[] {
  const { libraries, glibcMinor } = needsOf(addon);
  const faults = libraries
    .filter((library): boolean => !system.libraries.test(library))
    .map((library): string => `needs ${library}`);
  if (libraries.length === 0) faults.push('names no library, so what it needs is unknown');
  if (glibcMinor > GLIBC_MINOR) faults.push(`needs glibc 2.${glibcMinor}`);
  if (addon.length >= MAX_ADDON_BYTES) faults.push(`has ${addon.length} bytes`);
  return faults;
}
