// Node's permission model. It is asked beforehand, since in Node 20.19 a denied call of fs/promises is also an
// unhandled rejection, which ends the process.
import { resolve } from 'node:path';

/** Whether the process runs under the permission model. */
export function isRestricted(): boolean {
  return process.permission !== undefined;
}

/** Whether the permission model, if it is on, grants `scope` for `path`. */
export function isGranted(scope: 'fs.read' | 'fs.write', path: string): boolean {
  return !isRestricted() || process.permission.has(scope, resolve(path));
}
