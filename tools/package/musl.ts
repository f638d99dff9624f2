// A host for the musl addon on Debian. npm and Debian have no Node for musl, but npm has a Bun.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from './checklist.ts';
import { type Command, run } from './programs.ts';
import { fetchProgram } from './runtimes.ts';

/** What Debian's libstdc++ asks of glibc and musl lacks. Bun calls neither function. */
const STAND_INS = `extern "C" {
char __libc_single_threaded = 0;
void arc4random() { __builtin_trap(); }
void _dl_find_object() { __builtin_trap(); }
}`;

/** The command that runs a script in Bun on musl. Bun needs a little of libstdc++, which is cut from g++'s archive. */
export function muslBun(): Command {
  const bun = fetchProgram('@oven/bun-linux-x64-musl', '1.4.4', 'bin/bun');
  const folder = scratchFolder();
  const symbols = run(folder, ['nm', '--dynamic', bun]).match(/\b(_Z|__cxa|__once|__dynamic)\w+/g);
  const wanted = (symbols ?? []).map((symbol): string => `-Wl,--undefined=${symbol}`);
  writeFileSync(join(folder, 'stand_ins.cpp'), STAND_INS);
  const link = ['-shared', '-fPIC', '-nodefaultlibs', 'stand_ins.cpp', '-l:libstdc++.a', '-lgcc_eh'];
  run(folder, ['g++', ...wanted, ...link, '-o', 'libstdc++.so.6']);
  // node-gyp-build tells only Alpine by itself.
  return ['env', `LD_LIBRARY_PATH=${folder}`, 'LIBC=musl', bun, '--no-install'];
}
