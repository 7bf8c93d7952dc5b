// Run by `npm run cross windows`. The files end in `.wine.ts`, so that `npm test` passes them by.
import { defineConfig } from 'vitest/config';

export default defineConfig({
  cacheDir: '../../node_modules/.vite',
  test: {
    include: ['*.wine.ts'],
    globalSetup: 'desktop.ts',
    // They share one keyboard and one registry.
    fileParallelism: false,
    testTimeout: 600_000,
    expect: { poll: { timeout: 120_000, interval: 250 } },
  },
});
