import { defineConfig } from 'vite';

export default defineConfig({
  build: {
    rolldownOptions: {
      input: ['index', 'other'].map((name) => `${import.meta.dirname}/${name}.html`),
    },
  },
});
