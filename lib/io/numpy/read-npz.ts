import type { ByteStream, Seekable } from '../byte-stream.ts';
import type { Content, Reading } from '../reading.ts';
import { quote } from '../text/spelling.ts';
import { readHeader } from './npy-header.ts';
import { type Blocks, readBlocks, readNpy } from './read-npy.ts';
import { readScipySparse } from './scipy-sparse.ts';
import { listMembers, type Member } from './zip.ts';

/** Reads an archive: SciPy's sparse matrix, or else the arrays with `names`, which are all of them unless stated. */
export async function readNpz(
  reading: Reading,
  archive: Seekable,
  names: readonly string[] | undefined,
  signal: AbortSignal | undefined,
): Promise<Content | Map<string, Content>> {
  const members = byKey(reading, await listMembers(reading, archive));
  const memberOf = (key: string): Member => {
    const member = members.get(key);
    if (member !== undefined) return member;
    const known = [...members.keys()].slice(0, 20).map(quote).join(', ');
    throw reading.broken(`there is no array ${quote(key)}. It has ${known || 'none'}.`);
  };
  const open = <R>(key: string, read: (own: Reading, stream: ByteStream) => Promise<R>): Promise<R> => {
    const own = reading.member(key);
    return memberOf(key)
      .open(own, signal)
      .use((stream: ByteStream): Promise<R> => read(own, stream));
  };

  const keys = [...new Set(names ?? members.keys())];
  const total = keys.reduce((sum: number, key: string): number => sum + memberOf(key).inflatedSize, 0);
  reading.requireWithin('maxDecompressedBytes', total, 'decompressed bytes');

  const mayBeSparse =
    names === undefined && ['format', 'shape', 'data'].every((key: string): boolean => members.has(key));
  const format = mayBeSparse ? await open('format', readLabel) : undefined;
  if (format !== undefined) {
    return readScipySparse(reading, format, {
      has: (key: string): boolean => members.has(key),
      read: (key: string): Promise<Content> => open(key, readNpy),
      readBlocks: (key: string): Promise<Blocks> => open(key, readBlocks),
    });
  }
  const record = new Map<string, Content>();
  for (const key of keys) record.set(key, await open(key, readNpy));
  return record;
}

/** As in NumPy, a member's key is its name without .npy. */
function byKey(reading: Reading, members: readonly Member[]): Map<string, Member> {
  const keyed = new Map<string, Member>();
  for (const member of members) {
    // The Finder adds these to an archive that it makes.
    if (member.name.startsWith('__MACOSX/')) continue;
    const key = member.name.replace(/\.npy$/, '');
    if (keyed.has(key)) throw reading.broken(`two members have the name ${quote(key)}.`);
    keyed.set(key, member);
  }
  return keyed;
}

/** The text of an array that is one string of three letters, as SciPy's names of formats are. */
async function readLabel(reading: Reading, stream: ByteStream): Promise<string | undefined> {
  const { descr, extents } = await readHeader(reading, stream);
  if (extents.length > 0 || !/^[<>|][SU]3$/.test(descr)) return undefined;
  // Asking for more than there is brings the stream to its checksum.
  return (await stream.take(16)).toString('latin1').replaceAll('\0', '');
}
