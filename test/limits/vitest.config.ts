// For `npm run test:huge`, whose arrays need 13 GB of memory.
import { defineConfig } from 'vitest/config';
import config from '../../vitest.config.ts';

export default defineConfig({ test: { ...config.test, include: ['test/limits/*.huge.ts'] } });
