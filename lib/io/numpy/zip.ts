// Zip archives. The libraries, which load on first use, handle the directory; the data passes through our own streams.
import { isAscii } from 'node:buffer';
import { Readable } from 'node:stream';
import { crc32 } from 'node:zlib';
import type { Entry, ZipFile } from 'yauzl';
import { errorCode, isError } from '../../core/builtins.ts';
import { requireFromPackage } from '../../core/package-files.ts';
import { ByteStream, chunksOfRange, type Seekable } from '../core/byte-stream.ts';
import { inflated } from '../core/compression.ts';
import type { ReadContext } from '../core/read-context.ts';

const STORED = 0;
const DEFLATED = 8;
const UTF8_FLAG = 0x800;
const DIRECTORY_ENTRY = 'PK\x01\x02';

/** The names of the files that the Finder adds to an archive that it makes. */
export const FINDER_METADATA = /^__MACOSX\/(.*\/)?\._/s;

type Yauzl = typeof import('yauzl');

/** A file in an archive. */
export interface Member {
  readonly name: string;
  /** How many bytes inflating it gives at the most; 0 if it is stored as it is. */
  readonly inflatedSize: number;
  /** Its bytes. Their length and checksum are tested at the end. */
  open(context: ReadContext, signal: AbortSignal | undefined): ByteStream;
}

/** The files in an archive, without its folders. */
export async function listMembers(context: ReadContext, archive: Seekable): Promise<Member[]> {
  // In an ES bundle a CommonJS library cannot `require` Node's modules, so the installed copy is loaded instead.
  const yauzl = await import('yauzl').catch((): Yauzl => requireFromPackage('yauzl'));
  const zip = await asFormatError(context, openDirectory(yauzl, archive));
  const entries = await asFormatError(context, readDirectory(zip, archive));
  // Members that share their bytes would let a small file expand past every limit.
  if (entries.reduce((sum: number, entry: Entry): number => sum + entry.compressedSize, 0) > archive.size)
    throw context.broken('the zip archive is damaged: its members add up to more than its size.');
  const member = (entry: Entry): Member => {
    const isUncompressed = entry.compressionMethod === STORED;
    return {
      name: nameOf(yauzl, entry),
      inflatedSize: isUncompressed ? 0 : entry.uncompressedSize,
      open: (own: ReadContext, signal: AbortSignal | undefined): ByteStream =>
        new ByteStream(
          contentsOf(own, zip, archive, entry),
          isUncompressed ? entry.compressedSize : undefined,
          signal,
        ),
    };
  };
  return entries.map(member).filter(({ name }: Member): boolean => !/[/\\]$/.test(name));
}

/** A member's name as it was written. Nothing is extracted, so it need not be a safe path. */
function nameOf(
  { getFileNameLowLevel }: Yauzl,
  { generalPurposeBitFlag, fileNameRaw, extraFields }: Entry,
): string {
  // The library's code page 437 has glyphs in place of the control characters.
  const flags = isAscii(fileNameRaw) ? UTF8_FLAG : generalPurposeBitFlag;
  return getFileNameLowLevel(flags, fileNameRaw, extraFields, true);
}

/** An archive of `members`. It has no timestamps, so equal contents give equal bytes. */
export async function* zipped(
  members: ReadonlyMap<string, Iterable<Uint8Array>>,
  compress: boolean,
): AsyncGenerator<Buffer> {
  const yazl = await import('yazl').catch((): typeof import('yazl') => requireFromPackage('yazl'));
  const zip = new yazl.ZipFile();
  // It is a PassThrough, which its declared type does not say.
  const output = zip.outputStream as Readable;
  const fail = (error: Error): unknown => output.destroy(error);
  zip.on('error', fail);
  const options = { compress, mtime: new Date(1980, 0, 1), forceDosTimestamp: true, mode: 0o100644 };
  for (const [name, chunks] of members) {
    nameNextEntry(zip, name);
    zip.addReadStream(Readable.from(chunks, { objectMode: false }).on('error', fail), 'unnamed', options);
  }
  zip.end();
  yield* output;
}

/**
 * yazl refuses or changes a name that is no safe path, and has no option against that. So the name is set as the entry
 * joins its list, before any header is written. That list is private, which is why package.json pins the version.
 */
function nameNextEntry(zip: object, name: string): void {
  const entries: object[] = Reflect.get(zip, 'entries');
  entries.push = (entry: object): number =>
    Array.prototype.push.call(entries, Object.assign(entry, { utf8FileName: Buffer.from(name) }));
}

function openDirectory(
  { fromRandomAccessReaderPromise, RandomAccessReader }: Yauzl,
  archive: Seekable,
): Promise<ZipFile> {
  class Reader extends RandomAccessReader {
    override read(
      target: Buffer,
      offset: number,
      length: number,
      position: number,
      done: (error: Error | null, count?: number) => void,
    ): void {
      const bytes =
        position < archive.size ? archive.read(position, length) : Promise.resolve(Buffer.alloc(0));
      bytes.then((found: Buffer): void => done(null, found.copy(target, offset)), done);
    }
  }
  return fromRandomAccessReaderPromise(new Reader(), archive.size, {
    autoClose: false,
    decodeStrings: false,
  });
}

async function readDirectory(zip: ZipFile, archive: Seekable): Promise<Entry[]> {
  const entries: Entry[] = [];
  // yauzl reports the end through the global `setImmediate`, which jsdom lacks and fake timers never run.
  if (zip.entryCount > 0)
    for await (const entry of zip.eachEntry()) if (entries.push(entry) === zip.entryCount) break;
  // No checksum covers the count, and one that is too low would silently drop members.
  const next = await archive.read(
    Math.min(Number(zip.readEntryCursor), archive.size),
    DIRECTORY_ENTRY.length,
  );
  if (next.toString('latin1') === DIRECTORY_ENTRY) throw new Error('it has more members than it counts');
  return entries;
}

async function* contentsOf(
  context: ReadContext,
  zip: ZipFile,
  archive: Seekable,
  entry: Entry,
): AsyncGenerator<Buffer> {
  const { compressionMethod: method, compressedSize, uncompressedSize } = entry;
  if (entry.isEncrypted()) throw context.broken('it is encrypted.');
  if (method !== STORED && method !== DEFLATED)
    throw context.broken(`it is compressed by zip's method ${method}, and only deflate is read.`);
  const { fileDataStart, fileName } = await asFormatError(context, zip.readLocalFileHeaderPromise(entry));
  if (!fileName.equals(entry.fileNameRaw))
    throw context.broken('it is damaged: its own header gives it another name.');

  const raw = chunksOfRange(archive, fileDataStart, fileDataStart + compressedSize);
  let [size, checksum] = [0, 0];
  for await (const chunk of method === STORED ? raw : inflated(context, raw)) {
    size += chunk.length;
    if (size > uncompressedSize) break;
    checksum = crc32(chunk, checksum);
    yield chunk;
  }
  if (size !== uncompressedSize)
    throw context.broken(
      `it is damaged: it does not hold the ${uncompressedSize} bytes that the archive states.`,
    );
  if (checksum !== entry.crc32) throw context.broken('it is damaged: its CRC checksum is wrong.');
}

/** Turns the library's errors into FORMAT errors. System errors pass unchanged. */
async function asFormatError<R>(context: ReadContext, work: Promise<R>): Promise<R> {
  try {
    return await work;
  } catch (error) {
    if (!isError(error) || errorCode(error) !== undefined) throw error;
    throw context.broken(`the zip archive is damaged or cut short (${error.message}).`);
  }
}
