// Tests written for jsdom and Testing Library run on `environment: 'rvst'`.
import { readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { output, ROOT, scratch } from '../../../tests/support/command.ts';

const config = (options: object) => `
  import { svelte } from '@sveltejs/vite-plugin-svelte';
  import { svelteTesting } from '@testing-library/svelte/vite';
  export default {
    plugins: [svelte({ compilerOptions: { css: 'injected' } }), svelteTesting()],
    cacheDir: 'cache',
    server: { fs: { allow: ['.', ${JSON.stringify(ROOT)}] } },
    test: { environment: 'rvst', environmentOptions: ${JSON.stringify(options)} },
  };`;

const TESTS = `
  import { fireEvent, render, screen, waitFor } from '@testing-library/svelte';
  import userEvent from '@testing-library/user-event';
  import { expect, test, vi } from 'vitest';
  import App from './App.svelte';

  test('user events', async () => {
    render(App);
    await userEvent.type(screen.getByLabelText('New note'), 'Buy milk{Enter}');
    await waitFor(() => expect(screen.getAllByRole('listitem')).toHaveLength(31));
  });
  test('fake timers', async () => {
    vi.useFakeTimers();
    render(App);
    await fireEvent.click(screen.getByText('Save'));
    await vi.advanceTimersByTimeAsync(2000);
    expect(screen.getByRole('status').textContent).toBe('Saved');
    vi.useRealTimers();
  });
  test('real layout', () => {
    render(App);
    const { x, width, height } = screen.getByRole('list').getBoundingClientRect();
    expect([x, width, height]).toEqual([24, innerWidth - 48, 120]);
  });
  test('no real data', () => {
    localStorage.token = 'test';
    expect(__rvst.fs.dataDir()).toMatch(/rvst-data-\\w+$/);
    expect(__rvst.fs.readDir(__rvst.fs.dataDir())).toEqual([]);
  });
  test('scripts', () => {
    document.head.append(Object.assign(document.createElement('script'), { textContent: 'window.ran = true' }));
    expect(!!window.ran).toBe(innerWidth === 500);
  });`;

test.for([{}, { rvst: { runScripts: true, width: 500 } }])(
  'with the options %j',
  async (options) => {
    const cwd = scratch({
      'package.json': '{ "type": "module" }',
      'vite.config.js': config(options),
      'App.svelte': readFileSync(path.join(ROOT, 'tests/apps/notes/src/App.svelte')),
      'app.test.js': TESTS,
    });
    symlinkSync(path.join(ROOT, 'node_modules'), path.join(cwd, 'node_modules'));
    const report = await output(
      process.execPath,
      ['node_modules/vitest/vitest.mjs', 'run', '--testTimeout=60000'],
      { cwd, env: { NO_COLOR: '1', TMPDIR: scratch() } },
    );
    expect(report).toMatch(/Tests +5 passed/);
  },
);
