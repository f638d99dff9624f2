import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: '100%',
    // Loading lib/ anew for each file would take longer than most files' tests.
    isolate: false,
    include: ['test/**/*.test.ts'],
    // Only a hang should run out of time: some tests compile C++, and some run under an emulator.
    testTimeout: 300_000,
    hookTimeout: 600_000,
  },
});
