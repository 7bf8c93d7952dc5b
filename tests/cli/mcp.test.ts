// `rvst mcp`, through the official client.
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { PNG } from 'pngjs';
import { expect, onTestFinished, test } from 'vitest';
import { COUNTER, RVST } from '../support/command.ts';

test('a client sees, drives and restarts the app', async () => {
  const client = new Client({ name: 'test', version: '1' });
  await client.connect(
    new StdioClientTransport({ command: RVST, args: ['mcp', COUNTER, '--size', '500x400'] }),
  );
  onTestFinished(() => client.close());
  const call = (name: string, args = {}) =>
    client.callTool({ name, arguments: args }) as Promise<any>;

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
