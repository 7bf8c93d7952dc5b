// `rvst mcp`: the harness as a Model Context Protocol server on stdio.
import { Server } from '@modelcontextprotocol/sdk/server/index.js';
import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import {
  CallToolRequestSchema,
  type CallToolResult,
  ErrorCode,
  ListToolsRequestSchema,
  McpError,
} from '@modelcontextprotocol/sdk/types.js';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { messageOf } from '../errors.ts';
import { configFrom, parse, SHARED_FLAGS } from '../flags.ts';
import { HarnessClient, type Reply } from '../harness-client.ts';
import { packageFolder, packageJson } from '../installation.ts';
import { TOOLS } from '../mcp/tools.ts';

type Tool = (typeof TOOLS)[number];

const textOf = (text: string) => ({ type: 'text' as const, text });

function resultOf(reply: Reply, events: object[]): CallToolResult {
  const { ok, output, ...fields } = reply;
  const rest = Object.entries({ ...fields, events: events.length > 0 ? events : undefined });
  const shown = Object.fromEntries(
    rest.filter(([name, value]) => !name.startsWith('_') && value !== undefined),
  );
  const content = typeof output === 'string' ? [textOf(output)] : [];
  if (content.length === 0 || Object.keys(shown).length > 0)
    content.push(textOf(JSON.stringify(shown)));
  return { content, isError: !ok };
}

async function screenshot(
  harness: HarnessClient,
  kept: unknown,
  signal: AbortSignal,
): Promise<CallToolResult> {
  const folder = mkdtempSync(path.join(tmpdir(), 'rvst-mcp-'));
  try {
    const reply = await harness.sendInTurn(
      { cmd: 'screenshot', path: kept ?? path.join(folder, 'picture.png') },
      signal,
    );
    const result = resultOf({ ...reply, path: kept }, []);
    if (reply.ok)
      result.content.unshift({
        type: 'image',
        mimeType: 'image/png',
        data: readFileSync(reply.path as string, 'base64'),
      });
    return result;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export async function mcp(args: string[]): Promise<void> {
  const { values } = parse(
    args,
    { ...SHARED_FLAGS, window: { type: 'boolean' }, headless: { type: 'boolean' } },
    2,
  );
  configFrom(values);
  const forwarded = values.window
    ? args.filter((arg) => arg !== '--window')
    : ['--headless', ...args];
  const start = () =>
    new HarnessClient(path.join(packageFolder, 'bin/rvst.cjs'), forwarded, (text) =>
      process.stderr.write(text),
    );
  let harness = start();

  async function call(tool: Tool, given: Record<string, unknown>, signal: AbortSignal) {
    const { name, inputSchema, annotations } = tool;
    // The harness takes more, such as a file to write a difference to.
    const extra = Object.keys(given).find((key) => !Object.hasOwn(inputSchema.properties, key));
    if (annotations.readOnlyHint && extra) throw new Error(`${name} has no argument "${extra}"`);
    if (name === 'screenshot') return screenshot(harness, given.path, signal);
    if (name === 'restart') harness = await harness.close().then(start);
    const command = name === 'restart' ? { cmd: 'snapshot' } : { ...given, cmd: name };
    const reply = await harness.sendInTurn(command, signal);
    return resultOf(reply, harness.events.splice(0));
  }

  const server = new Server(
    { name: 'rvst', version: packageJson().version },
    { capabilities: { tools: {} } },
  );
  server.setRequestHandler(ListToolsRequestSchema, () => ({ tools: TOOLS }));
  server.setRequestHandler(CallToolRequestSchema, ({ params }, { signal }) => {
    const tool = TOOLS.find(({ name }) => name === params.name);
    if (!tool) throw new McpError(ErrorCode.InvalidParams, `there is no tool named ${params.name}`);
    return call(tool, params.arguments ?? {}, signal).catch((error: unknown) => ({
      content: [textOf(messageOf(error))],
      isError: true,
    }));
  });
  process.stdin.on('end', () => void harness.close());
  await server.connect(new StdioServerTransport());
}
