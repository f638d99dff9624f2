import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { onlyOn } from '../test/support/test-names.ts';
import config from '../vitest.config.ts';

// The pool forks `process.execPath`, so the tests run on the emulated CPU while vitest itself stays native.
process.execPath = fileURLToPath(new URL('emulated-node', import.meta.url));

// Emulation is slow, so the suites named for a back end run only for the one that this CPU should get.
const testNamePattern = onlyOn([process.env.LANEWISE_TEST_EXPECTED_BACKEND ?? '']);

export default defineConfig({
  test: { ...config.test, testNamePattern, pool: 'forks', maxWorkers: '100%' },
});
