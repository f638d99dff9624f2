// The header of an .npy file: a magic string, a version, a length, and a Python dict that describes the array.
import type { ByteStream } from '../core/byte-stream.ts';
import type { ReadContext } from '../core/read-context.ts';
import { quote } from '../core/spelling.ts';

/** The first bytes of every .npy file, as Latin-1. */
export const NPY_MAGIC = '\x93NUMPY';

/** Far more than an array of numbers needs. */
const MAX_HEADER_BYTES = 1 << 20;

/** A key and its value: a string, a truth value, a tuple, or the start of a list. */
const ITEM = /\s*u?(['"])(\w+)\1\s*:\s*(?:u?(['"])([^'"]*)\3|(True|False)|\(([^()]*)\)|(\[))\s*(?:,|$)?/y;

/** What the dict says. */
export interface NpyHeader {
  /** NumPy's name of the element type, such as `<f8`. */
  readonly descr: string;
  readonly isFortran: boolean;
  readonly extents: readonly number[];
}

/** Takes the header from the front of `stream`. */
export async function readHeader(context: ReadContext, stream: ByteStream): Promise<NpyHeader> {
  const take = async (count: number): Promise<Buffer> => {
    const bytes = await stream.take(count);
    if (bytes.length < count) throw context.broken('the file ends within its .npy header.');
    return bytes;
  };
  if ((await stream.take(NPY_MAGIC.length)).toString('latin1') !== NPY_MAGIC)
    throw context.broken('this is not in .npy form.');
  const [major, minor] = await take(2);
  if (major < 1 || major > 3 || minor !== 0)
    throw context.broken(`this is version ${major}.${minor} of .npy, and only 1.0, 2.0 and 3.0 are known.`);
  const length = major === 1 ? (await take(2)).readUInt16LE() : (await take(4)).readUInt32LE();
  if (length > MAX_HEADER_BYTES) throw context.broken(`no array of numbers has a header of ${length} bytes.`);
  return parseDict(context, (await take(length)).toString('latin1').trim());
}

function parseDict(context: ReadContext, text: string): NpyHeader {
  const fault = `expected a dict of descr, fortran_order and shape for the header, but got ${quote(text)}.`;
  if (!text.startsWith('{') || !text.endsWith('}')) throw context.broken(fault);
  const items = text.slice(1, -1).trim();
  let [descr, fortran, shape]: (string | undefined)[] = [];
  let count = 0;
  for (ITEM.lastIndex = 0; ITEM.lastIndex < items.length; count++) {
    const [, , key, , string, truth, tuple, list] = ITEM.exec(items) ?? [];
    if (key === 'descr' && list !== undefined)
      throw context.broken(
        'this is a structured array, of records with fields. Only plain numbers are read: save each field as an array of its own.',
      );
    if (key === 'descr') descr = string;
    else if (key === 'fortran_order') fortran = truth;
    else if (key === 'shape') shape = tuple;
    else throw context.broken(fault);
  }
  if (count !== 3 || descr === undefined || fortran === undefined || shape === undefined)
    throw context.broken(fault);
  const words = shape.split(',').map((word: string): string => word.trim());
  if (words.at(-1) === '') words.pop();
  // Python 2 marks a long integer with L.
  if (!words.every((word: string): boolean => /^\d+L?$/i.test(word)))
    throw context.broken(`expected whole numbers for the shape, but got ${quote(`(${shape})`)}.`);
  const extents = words.map((word: string): number => Number.parseInt(word, 10));
  return { descr, isFortran: fortran === 'True', extents };
}

/** A header of version 1, padded so that the data starts at a multiple of 64 bytes. */
export function headerBytes({ descr, isFortran, extents }: NpyHeader): Buffer {
  const shape = extents.length === 1 ? `${extents[0]},` : extents.join(', ');
  const dict = `{'descr': '${descr}', 'fortran_order': ${isFortran ? 'True' : 'False'}, 'shape': (${shape}), }`;
  const start = `${NPY_MAGIC}\x01\x00..`;
  const size = 64 * Math.ceil((start.length + dict.length + 1) / 64);
  const bytes = Buffer.from(`${(start + dict).padEnd(size - 1)}\n`, 'latin1');
  bytes.writeUInt16LE(size - start.length, start.length - 2);
  return bytes;
}
