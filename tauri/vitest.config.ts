// The tests drive built programs, which `npm run test:tauri` makes.
import { defineConfig } from 'vitest/config';

export default defineConfig({
  root: import.meta.dirname,
  test: { include: ['tests/*.test.ts'], testTimeout: 180_000, hookTimeout: 300_000 },
});
