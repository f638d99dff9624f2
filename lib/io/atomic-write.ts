import { randomUUID } from 'node:crypto';
import { constants, type Stats } from 'node:fs';
import {
  access,
  type FileHandle,
  lstat,
  open,
  readlink,
  realpath,
  rename,
  rm,
  stat,
  writeFile,
} from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';

/**
 * Makes `chunks` the file at `path`, all at once or not at all. A symbolic link stays, and the file behind it is
 * replaced, keeping its mode. A pipe or a device cannot be replaced, and is written to.
 */
export async function writeAtomically(
  path: string,
  chunks: AsyncIterable<Uint8Array>,
  signal: AbortSignal | undefined,
): Promise<void> {
  const old = await unlessAbsent(stat(path));
  if (old === undefined ? path.endsWith(sep) : !old.isFile()) return writeFile(path, chunks);
  const target = await behindLinks(path);
  // Renaming asks only the folder's permission, and would replace a file that is read-only.
  if (old !== undefined) await access(target, constants.W_OK);

  const temporary = join(dirname(target), `.lanewise-${randomUUID()}.tmp`);
  const file = await open(temporary, 'wx', old === undefined ? 0o666 : 0o600);
  try {
    try {
      await writeFile(file, chunks);
      if (old !== undefined) await inherit(file, old);
      // Otherwise a power cut may leave the new name on a file without its data.
      await file.sync();
    } finally {
      await file.close();
    }
    signal?.throwIfAborted();
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}

/** Where `path` leads, even if nothing is there yet. `stat` has already refused a loop. */
async function behindLinks(path: string): Promise<string> {
  const folder = await realpath(dirname(path));
  const file = join(folder, basename(path));
  if (!(await unlessAbsent(lstat(file)))?.isSymbolicLink()) return file;
  const link = await readlink(file);
  // Joining would fold a `..` that follows another link.
  return behindLinks(isAbsolute(link) ? link : `${folder}${sep}${link}`);
}

/** Only root may give a file away, and some file systems have no modes: the data is saved all the same. */
async function inherit(file: FileHandle, { uid, gid, mode }: Stats): Promise<void> {
  const tolerate = (error: unknown): void => {
    if (!hasCode(error, 'EPERM', 'EINVAL', 'ENOSYS', 'ENOTSUP')) throw error;
  };
  await file.chown(-1, gid).catch(tolerate);
  await file.chown(uid, -1).catch(tolerate);
  await file.chmod(mode & 0o777).catch(tolerate);
}

async function unlessAbsent(status: Promise<Stats>): Promise<Stats | undefined> {
  try {
    return await status;
  } catch (error) {
    if (hasCode(error, 'ENOENT')) return undefined;
    throw error;
  }
}

function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof Error && 'code' in error && codes.includes(String(error.code));
}
