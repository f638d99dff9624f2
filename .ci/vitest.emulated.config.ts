import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { BACKEND_NAMES } from '../lib/backend/backend.ts';
import config from '../vitest.config.ts';

// The pool forks `process.execPath`, so the tests run on the emulated CPU while vitest itself stays native.
process.execPath = fileURLToPath(new URL('emulated-node', import.meta.url));

// Emulation is slow, so the suites named for a back end run only for the one that this CPU should get.
const others = BACKEND_NAMES.filter((name) => name !== process.env.LANEWISE_TEST_EXPECTED_BACKEND);
const testNamePattern = new RegExp(`^(?!.*(\\bon |^'?)(${others.join('|')})\\b)`);

export default defineConfig({
  test: { ...config.test, testNamePattern, pool: 'forks', maxWorkers: '100%' },
});
