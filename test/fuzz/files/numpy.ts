// .npy and .npz files. They are damaged before their lengths and checksums are worked out, so the damage gets past those.
import { crc32, deflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { dict, npy } from '../../io/files.ts';
import { edited, editsOf, swapOf } from '../edits.ts';

/** An array before it is written. */
interface Member {
  readonly descr: string;
  readonly shape: readonly (number | string)[];
  readonly values: readonly (number | bigint)[];
  readonly isFortran?: boolean;
}

const SETTERS = {
  b1: 'Uint8',
  u1: 'Uint8',
  i1: 'Int8',
  i2: 'Int16',
  u2: 'Uint16',
  f2: 'Uint16',
  i4: 'Int32',
  u4: 'Uint32',
  i8: 'BigInt64',
  u8: 'BigUint64',
  f4: 'Float32',
  f8: 'Float64',
  c8: 'Float32',
  c16: 'Float64',
  S3: 'Uint8',
};
const descrs = fc
  .tuple(fc.constantFrom(...'<>'), fc.constantFrom(...Object.keys(SETTERS).slice(0, -1)))
  .map((parts) => parts.join(''));

function bytesOf({ descr, values }: Member): Buffer {
  const type = SETTERS[descr.slice(1)];
  const width = Number(/\d+/.exec(type)) / 8;
  const parts = descr[1] === 'c' ? values.flatMap((value) => [value, 1]) : values;
  const view = new DataView(new ArrayBuffer(width * parts.length));
  for (const [i, part] of parts.entries())
    view[`set${type}`](width * i, type.startsWith('Big') ? BigInt(part) : Number(part), descr[0] !== '>');
  return Buffer.from(view.buffer);
}

function fileOf(member: Member, headerEdits = [], version = 1): Buffer {
  const header = dict(
    member.descr,
    `(${member.shape.map((extent) => `${extent},`).join(' ')})`,
    member.isFortran ? 'True' : 'False',
  );
  return npy(edited(header.match(/\w+|./g), headerEdits).join(''), bytesOf(member), version);
}

const vector = (descr, values): Member => ({ descr, shape: [values.length], values });
const label = (name: string): Member => ({ descr: '|S3', shape: [], values: [...Buffer.from(name)] });

/** The arrays of `scipy.sparse.save_npz`, and a plain record. */
const ARCHIVES: Record<string, Record<string, Member>> = {
  csr: {
    format: label('csr'),
    shape: vector('<i8', [2, 4]),
    indptr: vector('<i4', [0, 2, 3]),
    indices: vector('<i4', [3, 0, 1]),
    data: vector('<f8', [1, 2, 3]),
  },
  csc: {
    format: label('csc'),
    shape: vector('<i8', [4, 2]),
    indptr: vector('<i4', [0, 2, 3]),
    indices: vector('<i4', [0, 3, 1]),
    data: vector('<f4', [1, 2, 3]),
  },
  vector: {
    format: label('csr'),
    shape: vector('<i8', [4]),
    indptr: vector('<i4', [0, 2]),
    indices: vector('<i4', [1, 1]),
    data: vector('<i8', [1, 2]),
  },
  coo: {
    format: label('coo'),
    shape: vector('<i8', [2, 4]),
    row: vector('<i4', [1, 0, 1]),
    col: vector('<i4', [3, 0, 3]),
    data: vector('<c16', [1, 2, 3]),
  },
  coords: {
    format: label('coo'),
    shape: vector('<i8', [2, 4]),
    coords: { descr: '<i8', shape: [2, 2], values: [1, 0, 3, 2] },
    data: vector('|b1', [1, 1]),
  },
  dia: {
    format: label('dia'),
    shape: vector('<i8', [3, 3]),
    offsets: vector('<i4', [0, -1]),
    data: { descr: '<f8', shape: [2, 3], values: [1, 2, 3, 4, 5, 6] },
  },
  bsr: {
    format: label('bsr'),
    shape: vector('<i8', [2, 4]),
    indptr: vector('<i4', [0, 1, 2]),
    indices: vector('<i4', [1, 0]),
    data: { descr: '<f8', shape: [2, 1, 2], values: [1, 2, 3, 4] },
  },
  record: {
    a: vector('<f2', [1, 2]),
    constructor: { descr: '>i2', shape: [2, 1], values: [3, 4] },
    'b/c': { descr: '<u8', shape: [], values: [5] },
  },
};

const INTEGERS = [0, 1, 2, 3, 4, -1, 9999, 2 ** 31 - 1, 2 ** 31, -(2 ** 31), 2 ** 32 + 1, 2n ** 63n - 1n];
const integers = fc.constantFrom(...INTEGERS);
const shapes = fc.array(fc.oneof({ weight: 3, arbitrary: fc.nat(3) }, integers), { maxLength: 3 });
const headerTokens = fc.constantFrom(
  ...`descr shape True False 0 2L -1 1e3 ${10n ** 30n} f16 U3 O M8 i0 u`.split(' '),
  ...`{}()[],:'" <>|=\\\0`,
);

/** The changes to one array. With `fits`, its values are made to fill whatever small shape it ends with. */
const changes = fc.oneof(
  fc.record({ descr: descrs, isFortran: fc.boolean() }),
  fc.record({ valueEdits: editsOf(integers) }),
  fc.record({ valueEdits: fc.tuple(swapOf(/\d/, INTEGERS)) }),
  fc.record({ shape: shapes, isFortran: fc.boolean(), fits: fc.boolean() }),
);

function changed(member: Member, { valueEdits = [], fits, ...rest }): Member {
  const values = edited(member.values, valueEdits);
  const next = {
    ...member,
    shape: member.shape.length === 1 ? [values.length] : member.shape,
    ...rest,
    values,
  };
  const count = next.shape.reduce((product, extent) => product * Number(extent), 1);
  if (!fits || count < 0 || count > 99) return next;
  return { ...next, values: Array.from({ length: count }, (_, i) => values[i] ?? 1) };
}

function record(layout: string, fields: number[], ...tail: Buffer[]): Buffer {
  const parts = fields.map((field, i) => Buffer.from(Uint32Array.of(field).buffer, 0, Number(layout[i])));
  return Buffer.concat([...parts, ...tail]);
}

/** A zip archive. `lie` may change the fields of each member's entry in the directory. */
function zipOf(files: [string, Buffer][], isDeflated: boolean, lie): Buffer {
  const [locals, entries] = [[], []];
  let offset = 0;
  for (const [i, [key, plain]] of files.entries()) {
    const [name, data] = [Buffer.from(`${key}.npy`), isDeflated ? deflateRawSync(plain) : plain];
    const common = [20, 0, isDeflated ? 8 : 0, 0, crc32(plain), data.length, plain.length, name.length, 0];
    const entry = [0x02014b50, 20, ...common, 0, 0, 0, 0, offset];
    if (lie !== null && lie.member % files.length === i) entry[lie.field] = Number(lie.value);
    locals.push(record('4222444422', [0x04034b50, ...common], name, data));
    entries.push(record('4222244442222244', entry, name));
    offset += locals[i].length;
  }
  const directory = Buffer.concat(entries);
  const end = record('4422442', [0x06054b50, 0, files.length, files.length, directory.length, offset, 0]);
  return Buffer.concat([...locals, directory, end]);
}

export const arrays = fc
  .record({
    descr: descrs,
    change: changes,
    headerEdits: fc.oneof(fc.constant([]), editsOf(headerTokens)),
    version: fc.constantFrom(1, 2, 3),
  })
  .map(({ descr, change, headerEdits, version }) =>
    fileOf(changed(vector(descr, [1, 0, 2, 3]), change), headerEdits, version),
  );

export const archives = fc
  .record({
    kind: fc.constantFrom(...Object.keys(ARCHIVES)),
    changes: fc.array(fc.tuple(fc.nat(4), changes), { maxLength: 2 }),
    renaming: fc.option(
      fc.tuple(fc.nat(4), fc.constantFrom('data', 'coords', '__proto__', '../x', '', 'é')),
      { freq: 2 },
    ),
    lie: fc.option(
      fc.record({
        member: fc.nat(4),
        field: fc.nat(15),
        value: fc.oneof(integers, fc.nat(400), fc.constant(2 ** 32 - 1)),
      }),
      { freq: 2 },
    ),
    isDamaged: fc.nat(2).map((n) => n === 2),
    isDeflated: fc.boolean(),
  })
  .map(({ kind, changes, renaming, lie, isDamaged, isDeflated }) => {
    const members = Object.entries(ARCHIVES[kind]);
    for (const [at, change] of changes)
      members[at % members.length][1] = changed(members[at % members.length][1], change);
    if (isDamaged && renaming) members[renaming[0] % members.length][0] = renaming[1];
    return zipOf(
      members.map(([key, member]) => [key, fileOf(member)]),
      isDeflated,
      isDamaged ? lie : null,
    );
  });
