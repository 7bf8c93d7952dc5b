import { rvstPlugin } from '@rvst/vite-plugin';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'vite';

export default defineConfig({
  plugins: [svelte(), rvstPlugin({ engine: 'quickjs' })],
});
