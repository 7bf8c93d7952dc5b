// Builds a component with plain Vite, and opens it on each script engine.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { svelte, vitePreprocess } from '@sveltejs/vite-plugin-svelte';
import tailwind from '@tailwindcss/vite';
import { cssModules } from 'svelte-preprocess-cssmodules';
import { build } from 'vite';
import { onTestFinished } from 'vitest';
import { scene } from '../../bridge/tests/dom/scene.ts';

export async function openApp(component: string, mode = 'production') {
  const folder = mkdtempSync(join(tmpdir(), 'rvst-ecosystem-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const root = import.meta.dirname;
  // The Svelte plugin reads the mode from here, and the test runner has set its own.
  process.env.NODE_ENV = mode;
  await build({
    root,
    mode,
    configFile: false,
    logLevel: 'error',
    define: { 'process.env.NODE_ENV': JSON.stringify(mode) },
    resolve: { alias: { '#component': join(root, component) } },
    plugins: [
      tailwind(),
      svelte({
        configFile: false,
        onwarn() {},
        preprocess: [vitePreprocess(), ...(component.includes('Modules') ? [cssModules()] : [])],
        compilerOptions: {
          dev: mode === 'development',
          experimental: { async: component.includes('Await') },
        },
      }),
    ],
    build: {
      outDir: folder,
      target: 'esnext',
      minify: false,
      lib: { entry: 'entry.js', formats: ['es'], fileName: () => 'app.js', cssFileName: 'app' },
    },
  });
  writeFileSync(join(folder, 'app.css'), '', { flag: 'a' });
  return scene('', join(folder, 'app.js'));
}
