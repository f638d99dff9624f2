import { join } from 'node:path';

/** A system for which a release has an addon. */
export interface System {
  /** As `npm run build:prebuilds` takes it. */
  readonly name: string;
  readonly platform: NodeJS.Platform;
  readonly arch: string;
  readonly libc?: 'glibc' | 'musl';
  /** zig's name for it, with the oldest version that the addon is to run on. */
  readonly triple: string;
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
    platform: 'linux',
    arch,
    libc: 'glibc',
    triple: `${cpu}-linux-gnu.2.${GLIBC_MINOR}`,
    libraries: /^(lib(c|m|dl|pthread)|ld-linux-[\w-]+)\.so\.\d$/,
  };
  const musl: System = {
    ...glibc,
    name: `linux-${arch}-musl`,
    libc: 'musl',
    triple: `${cpu}-linux-musl`,
    libraries: /^libc\.so$/,
    kernelsFrom: glibc,
  };
  return [glibc, musl];
}

function other(platform: NodeJS.Platform, arch: string, triple: string, libraries: RegExp): System {
  return { name: `${platform}-${arch}`, platform, arch, triple, libraries };
}

/** Every system of a release. */
export const SYSTEMS: readonly System[] = [
  ...linux('x64', 'x86_64'),
  ...linux('arm64', 'aarch64'),
  other('win32', 'x64', 'x86_64-windows-gnu', /^(kernel32|msvcrt|ntdll)\.dll$/i),
  other('darwin', 'arm64', 'aarch64-macos.11.0', /^libSystem\.B\.dylib$/),
  other('darwin', 'x64', 'x86_64-macos.11.0', /^libSystem\.B\.dylib$/),
];

/** Where prebuildify puts a system's addon. node-gyp-build chooses by this path. */
export function prebuildFile({ platform, arch, libc }: System): string {
  return join('prebuilds', `${platform}-${arch}`, libc ? `lanewise.${libc}.node` : 'lanewise.node');
}
