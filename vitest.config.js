import { defineConfig } from 'vitest/config';

/** Tests that need a browser, Redis or a long wait. */
const SLOW = 'test/**/*.slow.test.ts';

export default defineConfig({
  test: {
    maxWorkers: '100%',
    // Loading the source anew for each file would take longer than most of the tests do.
    isolate: false,
    setupFiles: ['arenas/node/platform.ts'],
    testTimeout: 180_000,
    hookTimeout: 180_000,
    projects: [
      { extends: true, test: { name: 'quick', include: ['test/**/*.test.ts'], exclude: [SLOW] } },
      { extends: true, test: { name: 'slow', include: [SLOW] } },
    ],
  },
});
