import { rvstPlugin } from '@rvst/vite-plugin';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'vite';

export default defineConfig({
  plugins: [
    svelte(),
    rvstPlugin({
      engine: 'quickjs',
      // The app draws its own title bar.
      window: { title: 'Beacon', minWidth: 480, minHeight: 400, decorations: false },
    }),
  ],
});
