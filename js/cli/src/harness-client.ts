// Starts a harness in another process and talks to it.
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { createInterface } from 'node:readline';

export type Reply = { ok: boolean; error?: string; errors?: string[] } & Record<string, unknown>;

/** How much of the end of the app's output explains why it ended. */
const KEPT_OUTPUT = 4000;
const CLOSE_GRACE_MS = 8000;

function parsed(line: string): object | undefined {
  try {
    return Object(JSON.parse(line)) as object;
  } catch {
    return undefined;
  }
}

export class HarnessClient {
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #waiting: { resolve(reply: Reply): void; reject(error: Error): void }[] = [];
  readonly #closed: Promise<void>;
  #ended?: Error;
  #turn: Promise<unknown> = Promise.resolve();
  /** The lines that were not replies. */
  readonly events: object[] = [];

  /** `bin` is the command's script, and `onOutput` gets what the app logs. */
  constructor(bin: string, args: string[], onOutput: (text: string) => void) {
    const flags = ['--experimental-vm-modules', '--disable-warning=ExperimentalWarning'];
    const child = (this.#child = spawn(process.execPath, [
      ...flags,
      bin,
      'test',
      'launch',
      ...args,
    ]));
    let output = '';
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      output = (output + text).slice(-KEPT_OUTPUT);
      onOutput(text);
    });
    child.stdin.on('error', () => {});
    createInterface({ input: child.stdout }).on('line', (line) => this.#receive(line, onOutput));
    this.#closed = new Promise<void>((resolve) =>
      child.on('close', () => resolve()).on('error', () => resolve()),
    );
    void this.#closed.then(() => {
      this.#ended = new Error(`the app has ended. ${output}`.trim());
      for (const { reject } of this.#waiting.splice(0)) reject(this.#ended);
    });
  }

  #receive(line: string, onOutput: (text: string) => void): void {
    // On Windows an app on Node can still write to stdout for itself.
    const message = parsed(line);
    if (message && 'ok' in message && '_exec_ms' in message)
      this.#waiting.shift()?.resolve(message as Reply);
    else if (message && ('event' in message || 'warning' in message)) this.events.push(message);
    else onOutput(`${line}\n`);
  }

  get pid(): number | undefined {
    return this.#child.pid;
  }

  send(command: object): Promise<Reply> {
    if (this.#ended) return Promise.reject(this.#ended);
    this.#child.stdin.write(`${JSON.stringify(command)}\n`);
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }

  /** Sends a command once those before it are answered. The signal withdraws or cancels it. */
  sendInTurn(command: object, signal: AbortSignal): Promise<Reply> {
    const cancel = () => void this.send({ cmd: 'cancel' }).catch(() => {});
    const reply = this.#turn.then(() => {
      signal.throwIfAborted();
      signal.addEventListener('abort', cancel);
      return this.send(command).finally(() => signal.removeEventListener('abort', cancel));
    });
    this.#turn = reply.catch(() => {});
    return reply;
  }

  async close(): Promise<void> {
    this.#child.stdin.end();
    const timer = setTimeout(() => this.#child.kill('SIGKILL'), CLOSE_GRACE_MS);
    await this.#closed;
    clearTimeout(timer);
  }
}
