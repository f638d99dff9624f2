import { join } from 'node:path';

/** A system for which a release has an addon. */
export interface System {
  /** As `npm run build:prebuilds` takes it. */
  readonly name: string;
  /** zig's name for it, with the oldest version that the addon is to run on. */
  readonly triple: string;
  /** Where the addon goes. node-gyp-build chooses by this path. */
  readonly file: string;
  /** The libraries that every installation of the system has. The addon may need no other. */
  readonly libraries: RegExp;
  /** A system that differs only in its C library. The kernels use none, so they are compiled once for both. */
  readonly kernelsFrom?: System;
}

/** The newest glibc that a Linux addon may need is 2.28, as for Node's own builds. */
export const GLIBC_MINOR = 28;

function linux(arch: string, cpu: string): System[] {
  const glibc: System = {
    name: `linux-${arch}`,
    triple: `${cpu}-linux-gnu.2.${GLIBC_MINOR}`,
    file: join('prebuilds', `linux-${arch}`, 'lanewise.glibc.node'),
    libraries: /^(lib(c|m|dl|pthread)|ld-linux-[\w-]+)\.so\.\d$/,
  };
  const musl: System = {
    name: `linux-${arch}-musl`,
    triple: `${cpu}-linux-musl`,
    file: join('prebuilds', `linux-${arch}`, 'lanewise.musl.node'),
    libraries: /^libc\.so$/,
    kernelsFrom: glibc,
  };
  return [glibc, musl];
}

function other(name: string, triple: string, libraries: RegExp): System {
  return { name, triple, file: join('prebuilds', name, 'lanewise.node'), libraries };
}

/** Every system of a release. */
export const SYSTEMS: readonly System[] = [
  ...linux('x64', 'x86_64'),
  ...linux('arm64', 'aarch64'),
  other('win32-x64', 'x86_64-windows-gnu', /^(kernel32|msvcrt|ntdll)\.dll$/i),
  other('darwin-arm64', 'aarch64-macos.11.0', /^libSystem\.B\.dylib$/),
  other('darwin-x64', 'x86_64-macos.11.0', /^libSystem\.B\.dylib$/),
];
