// The template, as `rvst create` makes it. `npm run test:tauri` has built its Rust in three ways.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { expect, onTestFinished, test } from 'vitest';
import {
  execute,
  launch,
  npm,
  npx,
  output,
  ROOT,
  RVST,
  rvst,
  scratch,
} from '../../tests/support/command.ts';
import { privateSession } from '../../tests/support/display.ts';
import { eventually, startDesktop, startProgram } from '../../tests/support/windows.ts';
import { endAfterTest, programOf, startServer } from './support.ts';

const cwd = programOf('project');

test('it passes its own check and test, and has no findings', async () => {
  const env = privateSession();
  await npm(cwd, 'run', 'check');
  cpSync(programOf('app'), path.join(cwd, 'src-tauri/target/debug/app'));
  expect(await npx(cwd, 'vitest', 'run', '--config', 'vite.config.ts')).toMatch(/Tests.*1 passed/);
  await output(RVST, ['analyze', 'all', '--fail-on=warning', programOf('app')], { env });
  expect(await output(RVST, ['ascii', programOf('app')], { env })).toContain('Running on linux');
});

test("its crate stands alone, on RVST's folder or repository", async () => {
  const runtimeOf = async (project: string) => {
    const args = ['metadata', '--format-version=1', '--no-deps'];
    const { packages } = JSON.parse(await output('cargo', args, { cwd: `${project}/src-tauri` }));
    return packages[0].dependencies.find(({ name }: any) => name === 'tauri-runtime-rvst');
  };
  expect((await runtimeOf(cwd)).path).toBe(path.join(ROOT, 'tauri'));
  const other = `${scratch()}/2 Notes`;
  await output(RVST, ['create', other, '-t', 'tauri', '--source', 'https://example.com/rvst.git']);
  expect((await runtimeOf(other)).source).toBe('git+https://example.com/rvst.git');
  const { identifier } = JSON.parse(readFileSync(`${other}/src-tauri/tauri.conf.json`, 'utf8'));
  expect(identifier).toMatch(/^app\.rvst\.a2-notes-[\da-f]{8}$/);
  const refused = await rvst(['create', `${scratch()}/a`, '-t', 'tauri', '--source', scratch()]);
  expect(refused.stderr).toContain("does not have RVST's Rust");
});

test('MCP drives its real command', async () => {
  const client = new Client({ name: 'test', version: '1' });
  const { HOME, XDG_RUNTIME_DIR } = privateSession();
  await client.connect(
    new StdioClientTransport({
      command: RVST,
      args: ['mcp', programOf('app')],
      env: { HOME, XDG_RUNTIME_DIR },
    }),
  );
  onTestFinished(() => client.close());
  await client.callTool({ name: 'click', arguments: { role: 'button', name: 'Greet' } });
  await eventually(async () =>
    JSON.stringify(await client.callTool({ name: 'ascii', arguments: {} })),
  ).toContain('Type a name first.');
});

test('a release build has no door for the harness, and works in a window', async (context) => {
  const program = programOf('app-release');
  expect((await rvst(['test', 'launch', '--headless', program])).stderr).toContain(
    'must be a debug build',
  );
  const RVST_CONFIG = '{"headless":true,"control":"harness"}';
  const input = '{"cmd":"snapshot"}\n';
  expect(
    await execute(program, [], { env: { ...privateSession(), RVST_CONFIG }, input }),
  ).toMatchObject({
    stdout: '',
    stderr: expect.stringContaining('cannot open a window'),
  });

  const desktop = await startDesktop(context);
  const app = desktop.open(program, []);
  const window = await desktop.find('My app');
  const { x, y } = await window.box();
  await eventually(() => desktop.pixel(x + 700, y + 500)).toEqual([0xf3, 0xf4, 0xf8]);
  await window.close();
  expect(await app.exited).toBe(0);
});

test("devUrl loads from Vite's server, with hot updates and no other script", async (context) => {
  const vite = path.join(cwd, 'node_modules/vite/bin/vite.js');
  const server = startProgram(
    'env',
    ['-C', cwd, process.execPath, vite, 'dev', '--port', process.env.TAURI_DEV_PORT!],
    { NODE_ENV: 'development', VITEST: undefined },
  );
  while (!(await server.nextLine()).includes('localhost'));
  const desktop = await startDesktop(context);
  const page = launch(['--renderer=cpu', programOf('app-dev')], desktop.env);
  endAfterTest(page.child);
  const text = (selector: string) =>
    expect.poll(
      async () =>
        (await page.ask({ cmd: 'eval', js: `document.querySelector('${selector}')?.textContent` }))
          .value,
      { timeout: 120_000 },
    );
  await text('h1').toBe('Hello from Tauri');
  await page.send({ cmd: 'click', selector: 'input' });
  await page.send({ cmd: 'type', text: 'Ada' });
  await page.send({ cmd: 'key', key: 'Enter' });
  await text('[role=status]').toBe('Hello, Ada!');

  await page.run('globalThis.isSamePage = true');
  const file = path.join(cwd, 'src/routes/+page.svelte');
  const source = readFileSync(file, 'utf8');
  onTestFinished(() => writeFileSync(file, source));
  writeFileSync(file, source.replace('Hello from Tauri', 'Edited').replace('24px 40px', '25px'));
  await text('h1').toBe('Edited');
  await eventually(() =>
    page.run('[isSamePage, getComputedStyle(document.querySelector("main")).paddingTop]'),
  ).toEqual([true, '25px']);

  const other = await startServer();
  expect(await page.run(`import('${other.address}/a.js').catch(String)`)).toContain(
    "the app's own files",
  );
  expect(await page.run(`fetch('${other.address}/a').catch(String)`)).toContain('connect-src');
  expect(other.asked).toEqual([]);
});
