import { rvstPlugin } from '@rvst/vite-plugin';
import { sveltekit } from '@sveltejs/kit/vite';
import { defineConfig } from 'vite';

export default defineConfig({
  plugins: [sveltekit(), rvstPlugin({ engine: 'quickjs', window: { title: 'My app' } })],
});
