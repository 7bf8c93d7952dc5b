// What the runtime is told of a Vite project.
import { existsSync } from 'node:fs';
import path from 'node:path';
import type { ResolvedConfig } from 'vite';
import type { Manifest } from '../built-app.ts';
import { Failure } from '../errors.ts';

const ENTRIES = ['index.html', 'src/entry.ts', 'src/entry.js', 'src/main.ts', 'src/main.js'];

export interface Project {
  root: string;
  public?: string;
  /** Other folders that assets may come from. */
  folders: string[];
  entry: string;
  /** Whether Vite's server makes the markup, as SvelteKit has it do. */
  rendersPages: boolean;
  manifest: Manifest;
}

export function projectOf({ root, publicDir, build, plugins, server }: ResolvedConfig): Project {
  const rendersPages = plugins.some(({ name }) => name.startsWith('vite-plugin-sveltekit'));
  const named = build.lib && typeof build.lib.entry === 'string' ? [build.lib.entry] : [];
  // The runtime gives a bundle every address that names no file, so SvelteKit's pages pass for one.
  const entry = rendersPages
    ? path.join(root, '@sveltekit')
    : [...named, ...ENTRIES].map((name) => path.resolve(root, name)).find(existsSync);
  if (!entry) throw new Failure(`found none of ${ENTRIES.join(', ')} in ${root}`);
  const api = plugins.find((plugin) => plugin.name === 'rvst')?.api as
    { manifest(): Manifest } | undefined;
  const folders = [root, ...server.fs.allow].filter(existsSync);
  return {
    root,
    public: existsSync(publicDir) ? publicDir : undefined,
    folders,
    rendersPages,
    entry: path.relative(root, entry).replaceAll(path.sep, '/'),
    manifest: api?.manifest() ?? {},
  };
}
