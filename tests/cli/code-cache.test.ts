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

test('a large module is kept until it changes, unless it may import', async () => {
  const env = { XDG_CACHE_HOME: scratch() };
  const cwd = scratch(FILES);
  const kept = () =>
    readdirSync(path.join(env.XDG_CACHE_HOME, 'rvst/code')).filter((it) => it.startsWith('module'));
  const show = (source: string) => {
    writeFileSync(path.join(cwd, 'app.js'), `${source} // ${'-'.repeat(300_000)}`);
    return output(RVST, ['ascii', '--engine', 'node', 'app.js'], { cwd, env });
  };
  expect(await show(FILES['app.js'])).toContain('imported');
  expect(kept()).toEqual([]);
  // The last has the length of the others, which is all that V8 compares.
  for (const word of ['one', 'one', 'two']) {
    const source = `document.body.append('${word} ' + import.meta.url.slice(-6))`;
    expect(await show(source)).toContain(`${word} app.js`);
    expect(kept()).toHaveLength(1);
  }
});

test('an app runs where the cache cannot be written', async () => {
  const cwd = scratch(FILES);
  const env = { XDG_CACHE_HOME: path.join(cwd, 'more.js') };
  expect(await output(RVST, ['ascii', 'app.js'], { cwd, env })).toContain('imported');
});
