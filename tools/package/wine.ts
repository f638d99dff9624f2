// A host for the Windows addon on Debian.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../build/paths.ts';
import { scratchFolder } from './checklist.ts';
import { type Command, run } from './programs.ts';

/** vitest's bundler takes its random numbers from a library that wine 8 lacks. An older function does the same. */
const BCRYPT_PRIMITIVES = `unsigned char SystemFunction036(void* bytes, unsigned long count);
__declspec(dllexport) int ProcessPrng(void* bytes, unsigned long long count) {
  return SystemFunction036(bytes, count);
}`;

/** The command that runs a Windows program. `zig` compiles the library that wine lacks. */
export function wine(zig: string): Command {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'prng.c'), BCRYPT_PRIMITIVES);
  const options = ['-target', 'x86_64-windows-gnu', '-O2', '-fPIC', '-fno-lto', '-s', '-shared'];
  run(folder, [zig, 'cc', ...options, 'prng.c', '-ladvapi32', '-o', 'bcryptprimitives.dll']);
  const prefix = join(root, 'build', 'runtimes', 'wine');
  // wine 8 reports itself as Windows 7, which Node refuses.
  return [
    'env',
    'NODE_SKIP_PLATFORM_CHECK=1',
    'WINEDEBUG=-all',
    // A crash would otherwise wait in the debugger.
    'WINEDLLOVERRIDES=winedbg.exe=d',
    `WINEPREFIX=${prefix}`,
    `WINEPATH=${folder}`,
    'wine',
  ];
}
