import { readdirSync, readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';

const STARTS_A_PROCESS = /\bcli(Json)?\(|\binit\(|processes\.js|browser\.js|child_process|\bworkers\b(?!: 0)/;
const MOCKS = /\bvi\.(mock|stub)/;

const files = readdirSync('test', { recursive: true })
  .map((file) => `test/${file.replaceAll('\\', '/')}`)
  .filter((file) => file.endsWith('.test.ts'));
const holding = (pattern) => files.filter((file) => pattern.test(readFileSync(file, 'utf8')));
const slow = holding(STARTS_A_PROCESS);
const mocking = holding(MOCKS).filter((file) => !slow.includes(file));
const project = (name, test) => ({ extends: true, test: { name, ...test } });

export default defineConfig({
  test: {
    maxWorkers: '100%',
    setupFiles: ['arenas/node/platform.ts'],
    testTimeout: 180_000,
    hookTimeout: 180_000,
    projects: [
      // Loading the source anew for each file would take longer than most of these tests do.
      project('quick', { include: files, exclude: [...slow, ...mocking], isolate: false }),
      project('quick-with-mocks', { include: mocking }),
      project('processes', { include: slow }),
    ],
  },
});
