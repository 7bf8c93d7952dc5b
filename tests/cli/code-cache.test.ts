// On Node, the bridge's compiled code is kept between starts. It never shows in what an app does.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { output, RVST, scratch } from '../support/command.ts';

const FILES = {
  'app.js': `export default async (body) => body.append((await import('./more.js')).more);`,
  'more.js': `export const more = 'imported';`,
};

test('an app runs the same from the cache, and a damaged entry is written again', async () => {
  const cwd = scratch(FILES);
  const env = { XDG_CACHE_HOME: scratch() };
  const text = () => output(RVST, ['ascii', 'app.js'], { cwd, env });
  const folder = path.join(env.XDG_CACHE_HOME, 'rvst/code');

  expect(await text()).toContain('imported');
  const entries = readdirSync(folder).map((name) => path.join(folder, name));
  expect(entries).not.toHaveLength(0);
  expect(await text()).toContain('imported');

  for (const entry of entries) writeFileSync(entry, readFileSync(entry).subarray(0, 500));
  expect(await text()).toContain('imported');
  for (const entry of entries) expect(readFileSync(entry).length).toBeGreaterThan(500);
});

test('an app runs where the cache cannot be written', async () => {
  const cwd = scratch(FILES);
  const env = { XDG_CACHE_HOME: path.join(cwd, 'more.js') };
  expect(await output(RVST, ['ascii', 'app.js'], { cwd, env })).toContain('imported');
});
