// Starts the debugging server's thread, which answers whatever the app's own threads are doing.
import { once } from 'node:events';
import path from 'node:path';
import { addon } from '../addon.ts';
import { Failure } from '../errors.ts';

export interface ServerOptions {
  /** With none, nothing listens until the user presses F12. */
  port?: number;
  /** How to start the app again, for `context-app.ts`. With none, there is one context. */
  launch?: string;
}

async function startThread(file: string, workerData?: ServerOptions): Promise<void> {
  addon();
  const { Worker } = process.getBuiltinModule('node:worker_threads');
  const thread = new Worker(path.join(__dirname, file), { workerData, execArgv: [] });
  const [refusal] = (await once(thread, 'message')) as [string | null];
  thread.unref();
  if (refusal) throw new Failure(refusal);
}

/** Call either before the app starts. */
export const startServer = (options: ServerOptions) => startThread('cdp-server.cjs', options);
export const startRelay = () => startThread('cdp-relay.cjs');
