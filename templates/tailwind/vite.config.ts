import { rvstPlugin } from '@rvst/vite-plugin';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import tailwindcss from '@tailwindcss/vite';
import { defineConfig } from 'vite';

export default defineConfig({
  plugins: [tailwindcss(), svelte(), rvstPlugin({ engine: 'quickjs', window: { title: 'To do' } })],
});
