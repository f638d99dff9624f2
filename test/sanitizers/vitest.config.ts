// For `npm run test:sanitize`. Only the tests' processes are instrumented, not vitest's own.

import { defineConfig } from 'vitest/config';
import config from '../../vitest.config.ts';
import { onlyOn } from '../support/test-names.ts';

const { sanitizer, backends, widest, environment } = JSON.parse(process.env.LANEWISE_SANITIZED_RUN ?? '');

const SUITES = {
  address: {
    include: config.test?.include ?? [],
    // These do not run the addon, or run it only as the others do but in many processes or under limits on memory.
    exclude: [
      'test/{cli,docs,examples,limits,simd,tools,wasm}/**',
      'test/native.test.ts',
      'test/engine/{float-modes,process}.test.ts',
      'test/cases/processes.test.ts',
      '**/declarations.test.ts',
    ],
    env: environment,
  },
  thread: {
    include: ['test/kernels/threads.test.ts', 'test/workers/*.test.ts'],
    env: { ...environment, LANEWISE_BACKEND: backends[0] },
  },
};
const suite = SUITES[sanitizer as keyof typeof SUITES];

export default defineConfig({
  test: {
    ...config.test,
    ...suite,
    include: [...suite.include, 'test/sanitizers/*.sanitized.ts'],
    // Some tests of workers run only on the widest back end, whose shared code is instrumented too.
    testNamePattern: onlyOn(sanitizer === 'thread' ? [...backends, widest] : backends),
    pool: 'forks',
  },
});
