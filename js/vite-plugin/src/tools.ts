// The project's own Vite and the Lightning CSS that comes with it, wherever this plugin is installed.
import { createRequire } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type * as LightningCss from 'lightningcss';
import type * as Vite from 'vite';

function viteFile(root: string): string {
  const paths = [root, fileURLToPath(new URL('.', import.meta.url))];
  return createRequire(import.meta.url).resolve('vite', { paths });
}

export const viteOf = (root: string): Promise<typeof Vite> =>
  import(pathToFileURL(viteFile(root)).href);

export const lightningCssOf = (root: string): typeof LightningCss =>
  createRequire(viteFile(root))('lightningcss') as typeof LightningCss;
