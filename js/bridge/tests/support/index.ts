// Runs pages in the real command, through the harness protocol.
import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';

export const ROOT = path.resolve(import.meta.dirname, '../../../..');
export const RVST = path.join(ROOT, 'js/cli/bin/rvst.cjs');
export const ENGINES = ['node', 'quickjs'];

/** Makes a temporary folder that holds these files. */
export function folderWith(files: Record<string, string | Uint8Array>): string {
  const folder = mkdtempSync(path.join(tmpdir(), 'rvst-test-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), content);
  }
  return folder;
}

/** Starts the harness with these arguments. */
export function launch(args: string[], env?: object) {
  return harnessOf(['test', 'launch', ...args], { env });
}

/** Starts a command that speaks the harness protocol. */
export function harnessOf(
  args: string[],
  { cwd, env, program = RVST }: { cwd?: string; env?: object; program?: string },
) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env } });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const exited = new Promise<number | null>((resolve) => child.on('close', resolve));
  const events: any[] = [];
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  child.stdin.on('error', () => {});

  /** Sends a command or a raw line, and returns the reply whatever it says. */
  async function ask(command: object | string): Promise<any> {
    child.stdin.write(`${typeof command === 'string' ? command : JSON.stringify(command)}\n`);
    for (let line; !(line = await lines.next()).done;) {
      const reply = JSON.parse(line.value);
      if ('ok' in reply) return reply;
      events.push(reply);
    }
    await exited;
    throw new Error(`the harness ended: ${stderr}`);
  }

  /** Sends a command that must succeed, with no error in the app. */
  async function send(command: object): Promise<any> {
    const reply = await ask(command);
    if (!reply.ok || reply.errors) throw new Error(reply.error ?? reply.errors[0]);
    return reply;
  }

  return {
    ask,
    send,
    child,
    exited,
    /** The lines that were not replies. */
    events,
    stderr: () => stderr,
    /** Runs a function or an expression in the page. */
    async run(work: string | ((argument?: any) => unknown), argument?: unknown): Promise<any> {
      const js = typeof work === 'string' ? work : `(${work})(${JSON.stringify(argument) ?? ''})`;
      return (await send({ cmd: 'eval', js })).value;
    },
    async close() {
      child.stdin.end();
      await exited;
    },
  };
}

export type Page = ReturnType<typeof launch> & { folder: string };

export interface PageOptions {
  engine?: string;
  /** The body's markup. */
  html?: string;
  css?: string;
  /** A module that runs after the markup is in place. */
  script?: string;
  files?: Record<string, string | Uint8Array>;
  args?: string[];
  env?: object;
}

/** Opens a headless page of 800 by 600. */
export async function openPage(options: PageOptions = {}): Promise<Page> {
  const { engine = 'node', html = '', css = '', script = '', files, args = [], env } = options;
  const code = `document.body.innerHTML = ${JSON.stringify(html)};\n${script}`;
  const folder = folderWith({ 'app.js': code, 'app.css': css, ...files });
  const harness = launch(
    ['--headless', '--size', '800x600', '--engine', engine, ...args, path.join(folder, 'app.js')],
    env,
  );
  void harness.exited.then(() => rmSync(folder, { recursive: true, force: true }));
  return { ...harness, folder };
}
