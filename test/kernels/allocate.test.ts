import { expect, test } from 'vitest';
import { allocate } from '../../lib/backend/allocate.ts';
import { loadAddon } from '../../lib/backend/native/addon.ts';

const { addon } = loadAddon();
const HUGE_PAGE = 2 ** 21;

test.skipIf(!addon)(
  'new memory is zeroed and starts on a cache line, and on Linux from 4 MiB on a huge page',
  () => {
    for (const shared of [false, true]) {
      for (const count of [1, 63, 2 * HUGE_PAGE - 1, 2 * HUGE_PAGE, 2 * HUGE_PAGE + 1]) {
        const bytes = allocate('test', 'uint8', count, shared);
        const alignment = count >= 2 * HUGE_PAGE && process.platform === 'linux' ? HUGE_PAGE : 64;
        expect(addon.prepareMemory(bytes) % alignment).toBe(0);
        expect(bytes.buffer.byteLength - count).toBeLessThan(2 * alignment);
        expect(Buffer.alloc(count).equals(bytes)).toBe(true);
      }
    }
  },
);
