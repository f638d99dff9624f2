import { randomUUID } from 'node:crypto';
import { constants, type Stats } from 'node:fs';
import { access, chmod, chown, type FileHandle, open, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join, sep } from 'node:path';
import { errorCode } from '../core/builtins.ts';
import { throwIfAborted } from '../workers/abort.ts';
import { writeToDescriptor } from './descriptors.ts';
import { inRealFolder, isDescriptorPath, resolveLinks } from './links.ts';
import { isGranted, isRestricted } from './permission.ts';

type Chunks = AsyncIterable<Uint8Array>;

/**
 * Makes `chunks` the file at `path`, all at once or not at all. A symbolic link stays, and the file behind it is
 * replaced, keeping its mode. A descriptor, a pipe or a device cannot be replaced, and is written to.
 */
export async function writeToPath(
  path: string,
  chunks: Chunks,
  signal: AbortSignal | undefined,
): Promise<void> {
  // The error is Node's own.
  if (!isGranted('fs.write', path)) return writeFile(path, chunks);
  const end = await resolveLinks(path);
  if (typeof end === 'number') return writeToDescriptor(end, chunks, signal);
  // Another process has this open, and would go on writing to the file that was replaced.
  if (isDescriptorPath(end)) return writeFile(path, chunks, { flag: 'a' });
  if (!isGranted('fs.read', path)) return overwrite(path, chunks);

  const old = await stat(path).catch(tolerating('ENOENT'));
  if (old === undefined ? path.endsWith(sep) : !old.isFile()) return writeFile(path, chunks);
  const target = await inRealFolder(end);
  const temporary = join(dirname(target), `.lanewise-${randomUUID()}.tmp`);
  const mayRename = (file: string): boolean => isGranted('fs.read', file) && isGranted('fs.write', file);
  if (!mayRename(target) || !mayRename(temporary)) return overwrite(path, chunks);
  // Renaming needs only write access to the folder, and would replace a file that is read-only.
  if (old !== undefined) await access(target, constants.W_OK);

  const file = await open(temporary, 'wx', old === undefined ? 0o666 : 0o600);
  try {
    try {
      await writeFile(file, chunks);
      if (old !== undefined) await inherit(isRestricted() ? byPath(temporary) : file, old);
      // Otherwise a power cut may leave the new name on a file without its data. Node 24's permission model denies it.
      await file.sync().catch(tolerating('ERR_ACCESS_DENIED'));
    } finally {
      await file.close();
    }
    throwIfAborted(signal);
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}

/** Writes in place. The bytes are made first, so that only an error of the system can damage the old file. */
async function overwrite(path: string, chunks: Chunks): Promise<void> {
  const all: Uint8Array[] = [];
  for await (const chunk of chunks) all.push(chunk);
  await writeFile(path, all);
}

type Attributes = Pick<FileHandle, 'chown' | 'chmod'>;

/** The permission model grants by path, and so denies these calls on a descriptor. */
function byPath(path: string): Attributes {
  return { chown: chown.bind(undefined, path), chmod: chmod.bind(undefined, path) };
}

/** Only root may change a file's owner, and some file systems have no modes: the data is saved all the same. */
async function inherit(file: Attributes, { uid, gid, mode }: Stats): Promise<void> {
  const tolerate = tolerating('EPERM', 'EINVAL', 'ENOSYS', 'ENOTSUP');
  await file.chown(-1, gid).catch(tolerate);
  await file.chown(uid, -1).catch(tolerate);
  await file.chmod(mode & 0o777).catch(tolerate);
}

/** A handler that throws any error again, except those with one of `codes`. */
function tolerating(...codes: string[]): (error: unknown) => undefined {
  return (error: unknown): undefined => {
    if (!codes.includes(errorCode(error) ?? '')) throw error;
  };
}
