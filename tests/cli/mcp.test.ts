// `rvst mcp`, through the official client.
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { readFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { expect, onTestFinished, test } from 'vitest';
import { COUNTER, RVST, scratch } from '../support/command.ts';

async function connect(...args: string[]) {
  const client = new Client({ name: 'test', version: '1' });
  await client.connect(
    new StdioClientTransport({ command: RVST, args: ['mcp', ...args], stderr: 'ignore' }),
  );
  onTestFinished(() => client.close());
  const call = (name: string, args = {}, signal?: AbortSignal) =>
    client.callTool({ name, arguments: args }, undefined, { signal }) as Promise<any>;
  return { client, call };
}

test('a client sees, drives and restarts the app', async () => {
  const { client, call } = await connect(COUNTER, '--size', '500x400');
  expect((await client.listTools()).tools.map((tool) => tool.name)).toEqual(
    expect.arrayContaining(['ascii', 'click', 'screenshot', 'why_not_visible']),
  );
  expect(JSON.parse((await call('click', { text: 'Add one' })).content[0].text)).toMatchObject({
    changes: { text: 1 },
    lints: [],
  });
  expect((await call('ascii')).content).toEqual([
    { type: 'text', text: expect.stringContaining('"1"') },
  ]);
  const [image] = (await call('screenshot')).content;
  expect([image.mimeType, PNG.sync.read(Buffer.from(image.data, 'base64')).width]).toEqual([
    'image/png',
    500,
  ]);
  expect(await call('click', { text: 'absent' })).toMatchObject({ isError: true });
  await call('restart');
  expect((await call('ascii')).content[0].text).toContain('"0"');
});

test('a read-only tool writes nothing, and an unknown one is a protocol error', async () => {
  const folder = scratch({ 'app.js': '', precious: 'precious' });
  const { call } = await connect(folder);
  const baseline = `${folder}/base.png`;
  await call('screenshot', { path: baseline });
  await call('eval', { js: `document.body.style.background = 'red'` });
  expect((await call('compare_pixels', { baseline })).content[0].text).toContain('"match":false');
  expect((await call('compare_pixels', { baseline, diff: `${folder}/precious` })).isError).toBe(
    true,
  );
  expect(readFileSync(`${folder}/precious`, 'utf8')).toBe('precious');
  await expect(call('nothing')).rejects.toMatchObject({ code: -32602 });
});

test('a cancelled call frees the queue, and one that had not begun never runs', async () => {
  const { call } = await connect(scratch({ 'app.js': '' }));
  for (const [name, args] of [
    ['wait', { ms: 1e7 }],
    ['wait', { for: { text: 'never' }, timeout_ms: 1e7 }],
    ['eval', { js: 'new Promise(() => {})', timeout_ms: 1e7 }],
  ] as const) {
    const user = new AbortController();
    const calls = [call(name, args, user.signal), call('eval', { js: 'ran = 1' }, user.signal)];
    setTimeout(() => user.abort(), 300);
    await Promise.allSettled(calls);
    expect((await call('eval', { js: 'typeof ran' })).content[0].text).toBe(
      '{"value":"undefined"}',
    );
  }
});

test('what the app or its child prints is never taken for a reply', async () => {
  const { call } = await connect(scratch({ 'app.js': '' }));
  const js = `import('node:process').then(({ default: process }) => {
    process.stdout.write('{"ok":true,"_exec_ms":0}\\n{"cut');
    process.getBuiltinModule('node:child_process').execSync('echo more', { stdio: [0, 1, 2] });
    return 'own' })`;
  expect((await call('eval', { js })).content[0].text).toBe('{"value":"own"}');
  expect((await call('eval', { js: '2' })).content[0].text).toBe('{"value":2}');
});
