import { describe, expect, it } from 'vitest';
import { availableBackends, Matrix, withBackend } from '../../lib/index.ts';
import { load, toBytes } from '../../lib/io/index.ts';
import { dict, expectRefusal, mtx, npy } from '../io/files.ts';

// A file is read after `withBackend` has returned, by code that no back end has a part in. Each then reads the result.
async function expectLoaded(file: Uint8Array, elements: number[], options = {}): Promise<void> {
  const loaded = await load(file, options);
  for (const name of availableBackends())
    expect(withBackend(name, () => loaded.mul(1).toArray().flat())).toEqual(elements);
}

describe('the cases of files', () => {
  it("Numbers in files: Fortran's spellings are read, and a decimal comma is refused with its line", async () => {
    const kind = 'matrix array real general';
    await expectLoaded(mtx(kind, '3 1', '1.5D+02', '3.14-114', '+1.5'), [150, 3.14e-114, 1.5]);
    await expectRefusal('FORMAT', load(mtx(kind, '2 1', '1', '1,5')), /line 4: .*"1,5"/);
  });

  it('Round trip: every format gives back the same values, and assumes no symmetry', async () => {
    const values = [0.1 + 0.2, -0, 5e-324, Number.NaN, Infinity];
    for (const format of ['mtx', 'npy', 'ublas'] as const) {
      await expectLoaded(await toBytes(values, format), values);
      await expectLoaded(
        await toBytes(Matrix.wrap(Float64Array.of(1, -2, 2, 3), 2, 2), format),
        [1, -2, 2, 3],
      );
    }
    expect((await load(await toBytes({ values }, 'npz'))).values.toArray()).toEqual(values);
  });

  it('Counts: a header that declares more than the body has is refused, and gets no memory', async () => {
    const promising = (count) => mtx('matrix coordinate real general', `9 9 ${count}`, '1 1 1', '2 2 1');
    await expectRefusal('FORMAT', load(promising(3)), /ends after 2 of the 3/);
    await expectRefusal('LIMIT', load(promising(1e12)), /maxEntries/);
    // Room for so many would be a LIMIT.
    await expectRefusal('FORMAT', load(promising(1e12), { maxEntries: Infinity }), /ends after 2 of/);
  });

  it('.npy: a long header, an odd offset, big-endian, Fortran order and a long integer all load', async () => {
    const pair = Float64Array.of(1.5, -2);
    const files = [300, 301].map((length) => npy(dict('<f8', '(2,)').padEnd(length), pair));
    for (const file of files) await expectLoaded(file, [1.5, -2]);
    await expectLoaded(npy(dict('>f8', '(2,)'), Buffer.from(pair.slice().buffer).swap64()), [1.5, -2]);
    await expectLoaded(npy(dict('<f8', '(2, 2)', 'True'), Float64Array.of(1, 2, 3, 4)), [1, 3, 2, 4]);
    await expectLoaded(npy(dict('<f8', '(2L,)'), pair), [1.5, -2]);
  });
});
