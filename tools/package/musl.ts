// A host for the musl addon on Debian. npm and Debian have no Node for musl, but npm has a Bun.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from './checklist.ts';
import { type Command, run } from './programs.ts';
import { fetchProgram } from './runtimes.ts';

/** The glibc functions that Debian's libstdc++ needs and musl lacks. Bun calls neither function. */
const STUBS = `extern "C" {
char __libc_single_threaded = 0;
void arc4random() { __builtin_trap(); }
void _dl_find_object() { __builtin_trap(); }
}`;

/** The command that runs a script in Bun on musl. Bun needs a little of libstdc++, which is extracted from g++'s static library. */
export function muslBun(): Command {
  const bun = fetchProgram('@oven/bun-linux-x64-musl', '1.4.4', 'bin/bun');
  const folder = scratchFolder();
  const symbols = run(folder, ['nm', '--dynamic', bun]).match(/\b(_Z|__cxa|__once|__dynamic)\w+/g);
  const wanted = (symbols ?? []).map((symbol): string => `-Wl,--undefined=${symbol}`);
  writeFileSync(join(folder, 'stubs.cpp'), STUBS);
  const link = ['-shared', '-fPIC', '-nodefaultlibs', 'stubs.cpp', '-l:libstdc++.a', '-lgcc_eh'];
  run(folder, ['g++', ...wanted, ...link, '-o', 'libstdc++.so.6']);
  // node-gyp-build detects musl only on Alpine.
  return ['env', `LD_LIBRARY_PATH=${folder}`, 'LIBC=musl', bun, '--no-install'];
}
