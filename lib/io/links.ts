// Where a path leads: through symbolic links to a file, or to a descriptor of this process.
import { readlink, realpath } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { isGranted } from './permission.ts';

const STANDARD_STREAMS = ['/dev/stdin', '/dev/stdout', '/dev/stderr'];
const DESCRIPTOR = /^\/(?:dev|proc\/(self|thread-self|\d+)(?:\/task\/\d+)?)\/fd\/(\d{1,9})$/;
/** Linux follows no more. A longer chain is left for the system to refuse. */
const MAX_LINKS = 40;

/** The end of the links from `path`, even if nothing is there yet. It is a number if that is our descriptor. */
export async function resolveLinks(path: string, followed = 0): Promise<string | number> {
  const link = isGranted('fs.read', path)
    ? await readlink(path).catch((): undefined => undefined)
    : undefined;
  const file = link === undefined ? resolve(path) : await inRealFolder(path);
  const descriptor = ownDescriptor(file);
  if (descriptor !== undefined) return descriptor;
  if (link === undefined || followed === MAX_LINKS) return path;
  if (isDescriptorPath(file)) return file;
  // `join` would collapse a `..` that follows another link.
  return resolveLinks(isAbsolute(link) ? link : `${dirname(file)}${sep}${link}`, followed + 1);
}

/** `path` as an absolute one, without links in its folder if the permission model lets them be read. */
export async function inRealFolder(path: string): Promise<string> {
  const folder = dirname(path);
  return isGranted('fs.read', folder) ? join(await realpath(folder), basename(path)) : resolve(path);
}

/** Whether `path` names a descriptor of any process. */
export function isDescriptorPath(path: string): boolean {
  return DESCRIPTOR.test(path);
}

function ownDescriptor(path: string): number | undefined {
  if (STANDARD_STREAMS.includes(path)) return STANDARD_STREAMS.indexOf(path);
  const [, owner = 'self', number] = DESCRIPTOR.exec(path) ?? [];
  const isOurs = number !== undefined && (owner.endsWith('self') || Number(owner) === process.pid);
  return isOurs ? Number(number) : undefined;
}
