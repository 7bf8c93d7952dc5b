import { rvstPlugin } from '@rvst/vite-plugin';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import tailwindcss from '@tailwindcss/vite';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

export default defineConfig({
  plugins: [
    tailwindcss(),
    svelte(),
    rvstPlugin({ engine: 'quickjs', window: { title: 'Projects' } }),
  ],
  resolve: { alias: { $lib: fileURLToPath(new URL('src/lib', import.meta.url)) } },
});
