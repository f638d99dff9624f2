import { errorCode, messageOf } from '../../core/builtins.ts';
import type { ByteStream, Seekable } from '../core/byte-stream.ts';
import { foreignZip } from '../core/foreign.ts';
import type { Content, FileContent, ReadContext } from '../core/read-context.ts';
import { quote } from '../core/spelling.ts';
import { readHeader } from './npy-header.ts';
import { readArrayHeader, readNpy } from './read-npy.ts';
import { type Open, readScipySparse } from './scipy-sparse.ts';
import { FINDER_METADATA, listMembers, type Member } from './zip.ts';

/** The arrays of a record to read: those with `names`, or else all but those to `exclude`. */
export interface Selection {
  readonly names: readonly string[] | undefined;
  readonly exclude: readonly string[] | undefined;
}

/** The most keys that a message lists. */
const MAX_LISTED = 20;

/** Reads an archive: SciPy's sparse matrix, or else a record of arrays. */
export async function readNpz(
  context: ReadContext,
  archive: Seekable,
  { names, exclude }: Selection,
  signal: AbortSignal | undefined,
): Promise<FileContent> {
  const members = byKey(context, await listMembers(context, archive));
  const memberOf = (key: string): Member => {
    const member = members.get(key);
    if (member !== undefined) return member;
    const known = listed([...members.keys()], quote);
    throw context.broken(`there is no array ${quote(key)}. It has ${known || 'none'}.`);
  };
  const open: Open = (key, read) => {
    const own = context.member(key);
    const stream = memberOf(key).open(own, signal);
    return stream.use(() => read(own, stream));
  };

  const excluded = new Set(exclude);
  const keys = [...new Set(names ?? members.keys())].filter((key: string): boolean => !excluded.has(key));
  const total = keys.reduce((sum: number, key: string): number => sum + memberOf(key).inflatedSize, 0);
  context.requireWithin('maxDecompressedBytes', total, 'decompressed bytes');

  const mayBeSparse =
    (names ?? exclude) === undefined &&
    ['format', 'shape', 'data'].every((key: string): boolean => members.has(key));
  const format = mayBeSparse ? await open('format', readLabel) : undefined;
  if (format !== undefined) return readScipySparse(context, format, open, members.has('coords'));
  const record = new Map<string, Content>();
  try {
    for (const key of keys) record.set(key, await open(key, readNpy));
    return record;
  } catch (error) {
    if (errorCode(error) !== 'FORMAT') throw error;
    const [failed, ...unread] = keys.slice(record.size);
    const unreadable = [failed, ...(await unreadableAmong(unread, open))];
    const files = Array.from(members.values(), ({ name }: Member): string => name);
    if (unreadable.length === members.size && !files.some((name: string): boolean => name.endsWith('.npy')))
      throw foreignZip(context, files);
    if (unreadable.length === keys.length) throw error;
    const own = context.member(failed);
    const cure =
      names === undefined
        ? `pass { exclude: [${listed([...excluded, ...unreadable], JSON.stringify)}] }, or list those that you want in the option names`
        : `leave out ${listed(unreadable, JSON.stringify)}`;
    throw own.broken(
      `${messageOf(error).slice(`${own.caller}: `.length)} To load the other members, ${cure}.`,
    );
  }
}

/** Those of `keys` whose headers show that they cannot be read. */
async function unreadableAmong(keys: readonly string[], open: Open): Promise<string[]> {
  const unreadable: string[] = [];
  for (const key of keys) {
    await open(key, readArrayHeader).catch((error: unknown): void => {
      if (errorCode(error) !== 'FORMAT') throw error;
      unreadable.push(key);
    });
  }
  return unreadable;
}

function listed(keys: readonly string[], format: (key: string) => string): string {
  const shown = keys.slice(0, MAX_LISTED).map((key: string): string => format(key));
  return [...shown, ...(keys.length > MAX_LISTED ? ['...'] : [])].join(', ');
}

/** As in NumPy, a member's key is its name without .npy. */
function byKey(context: ReadContext, members: readonly Member[]): Map<string, Member> {
  const keyed = new Map<string, Member>();
  for (const member of members) {
    if (FINDER_METADATA.test(member.name)) continue;
    const key = member.name.replace(/\.npy$/, '');
    if (keyed.has(key)) throw context.broken(`two members have the name ${quote(key)}.`);
    keyed.set(key, member);
  }
  return keyed;
}

/** The text of an array that is one string of three letters, as SciPy's names of formats are. */
async function readLabel(context: ReadContext, stream: ByteStream): Promise<string | undefined> {
  const { descr, extents } = await readHeader(context, stream);
  if (extents.length > 0 || !/^[<>|][SU]3$/.test(descr)) return undefined;
  // Asking for more than there is makes the stream test its checksum.
  return (await stream.take(16)).toString('latin1').replaceAll('\0', '');
}
