// Browser contexts. The default one is this process's app, and any other is the app started again.
import { spawn } from 'node:child_process';
import path from 'node:path';
import { createInterface } from 'node:readline';
import type { Duplex } from 'node:stream';
import { addon } from '../addon.ts';
import { randomId, type Target } from './target.ts';

const FLAGS = ['--experimental-vm-modules', '--disable-warning=ExperimentalWarning'];

/** A page's line, and a message to that page or from it. */
export type Envelope = [line: number, text: string];
export type Hear = (context: Context, ...envelope: Envelope) => void;

export interface Context {
  readonly id: string;
  readonly windows: Map<number, Target>;
  send(...envelope: Envelope): void;
}

export function ownContext(hear: Hear): Context {
  const context: Context = {
    id: randomId(),
    windows: new Map(),
    send: (line, text) => addon().sendToPage(line, text),
  };
  addon().listenToPages((line, text) => hear(context, line, text));
  return context;
}

/** Its first window is hidden, and keeps it open while it has no page. Its data is temporary. */
export class StartedContext implements Context {
  readonly id = randomId();
  readonly windows = new Map<number, Target>();
  readonly ended: Promise<void>;
  readonly #process;
  readonly #pipe;

  /** `launch` is what `context-app.ts` takes. */
  constructor(launch: string, hear: Hear) {
    const args = [...FLAGS, path.join(__dirname, 'cdp-context.cjs'), launch];
    this.#process = spawn(process.execPath, args, { stdio: ['pipe', 'ignore', 'inherit', 'pipe'] });
    this.ended = new Promise((resolve) => {
      this.#process.on('error', () => resolve()).on('exit', () => resolve());
    });
    this.#pipe = this.#process.stdio[3] as Duplex;
    for (const stream of [this.#pipe, this.#process.stdin!]) stream.on('error', () => {});
    createInterface({ input: this.#pipe })
      .on('line', (text) => hear(this, ...(JSON.parse(text) as Envelope)))
      .on('error', () => {});
  }

  send(...envelope: Envelope): void {
    this.#pipe.write(`${JSON.stringify(envelope)}\n`);
  }

  /** An app under the harness ends with its input, and so with this process too. */
  dispose(): Promise<void> {
    this.#process.stdin!.end();
    return this.ended;
  }
}
