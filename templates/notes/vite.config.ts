import { rvstPlugin } from '@rvst/vite-plugin';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'vite';

export default defineConfig({
  plugins: [
    svelte(),
    rvstPlugin({
      engine: 'quickjs',
      name: 'Notes',
      icon: 'icon.png',
      singleInstance: true,
      window: { width: 1100, height: 720, minWidth: 560, minHeight: 360 },
    }),
  ],
});
