// The tests drive the built command, so they need time to start processes and no transforms of ours.
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['js/*/tests/**/*.test.ts', 'tests/**/*.test.ts'],
    // They mostly wait for other processes.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
});
