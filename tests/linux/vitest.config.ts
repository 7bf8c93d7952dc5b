// Run by `npm run cross linux`. The files end in `.qemu.ts`, so that `npm test` passes them by.
import { defineConfig } from 'vitest/config';

export default defineConfig({
  cacheDir: '../../node_modules/.vite',
  test: { include: ['*.qemu.ts'], testTimeout: 600_000 },
});
