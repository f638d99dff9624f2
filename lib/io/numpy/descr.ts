// The element type of an .npy file, in any spelling that `numpy.dtype` takes.
import { DTYPE_NAMES, DTYPES, type DType } from '../../core/dtype.ts';
import type { ReadContext } from '../core/read-context.ts';
import { quote } from '../core/spelling.ts';

/** For a kind's letter and size, the one-letter codes and names of NumPy 1 and 2. `*` is the size of a long or a pointer. */
const SPELLINGS: Readonly<Record<string, string>> = {
  b1: '? bool bool_ bool8',
  i1: 'b int8 byte',
  u1: 'B uint8 ubyte',
  i2: 'h int16 short',
  u2: 'H uint16 ushort',
  i4: 'i int32 intc',
  u4: 'I uint32 uintc',
  i8: 'q int64 longlong',
  u8: 'Q uint64 ulonglong',
  'i*': 'l n p long int int_ intp int0',
  'u*': 'L N P ulong uint uintp uint0',
  f2: 'e float16 half',
  f4: 'f float32 single',
  f8: 'd float64 double float float_',
  c8: 'F complex64 csingle singlecomplex',
  c16: 'D complex128 cdouble complex complex_ cfloat',
};

const REFUSED: readonly (readonly [spelling: RegExp, contents: string, cure: string])[] = [
  [/^([USa]\d*|[cT]|str_?|bytes_?|unicode)$/, 'strings', 'Only numbers are read'],
  [/^(O\d*|object_?)$/, 'pickled Python objects', "Only numbers are read: convert it with astype('float64')"],
  [/^(M|datetime64)/, 'dates', "Only numbers are read: convert it with astype('int64')"],
  [/^(m|timedelta64)/, 'time spans', "Only numbers are read: convert it with astype('int64')"],
  [/^(V\d*|void)$/, 'raw records', 'Only numbers are read'],
  [
    /^(f12|f16|c24|c32|g|G|c?longdouble|float(96|128)|complex(192|256))$/,
    'long doubles',
    "No dtype can keep them: convert it with astype('float64') or astype('complex128')",
  ],
];

/** How the elements of a file are held. float16 is the one type whose `bytes` are fewer than its dtype's. */
export interface ElementType {
  readonly dtype: DType;
  readonly bytes: number;
  readonly isBigEndian: boolean;
  /** The dtype of half the size that the same spelling stands for on some systems, as C's long does on Windows. */
  readonly narrower: DType | undefined;
}

/** The element type that `descr` names, which must be a number. Native byte order is little-endian. */
export function elementTypeOf(context: ReadContext, descr: string): ElementType {
  // An empty shape may come first.
  const [, byteOrder, name = ''] = /^([<>|=]?)(.*)$/s.exec(descr.replace(/^(.?)\(\) */, '$1')) ?? [];
  for (const [spelling, contents, cure] of REFUSED)
    if (spelling.test(name)) throw context.broken(`this array holds ${contents} (${quote(descr)}). ${cure}.`);
  // A code may follow a byte order, and a name may not.
  const isSpelt = (key: string): boolean =>
    SPELLINGS[key].split(' ').includes(name) && (name.length === 1 || byteOrder === '');
  const sized = Object.keys(SPELLINGS).find(isSpelt) ?? name.replaceAll('*', '?');
  const [, letter, size] = /^([a-z]) *\+?(\d+|\*)$/.exec(sized) ?? [];
  const bytes = size === '*' ? 8 : Number(size);
  const withCode = (code: string): DType | undefined =>
    DTYPE_NAMES.find((name) => DTYPES[name].descr?.slice(1) === code);
  const dtype = letter === 'f' && bytes === 2 ? 'float32' : withCode(`${letter}${bytes}`);
  if (!dtype) throw context.broken(`the element type ${quote(descr)} is not known.`);
  const narrower = size === '*' ? withCode(`${letter}4`) : undefined;
  return { dtype, bytes, isBigEndian: byteOrder === '>', narrower };
}
