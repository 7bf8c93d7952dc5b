// Starts the debugging server's thread, which answers whatever the app's own threads are doing.
import { once } from 'node:events';
import path from 'node:path';
import { addon } from '../addon.ts';
import { Failure } from '../errors.ts';

/** Call it before the app starts. With no port, nothing listens until the user presses F12. */
export async function startServer(port: number | undefined): Promise<void> {
  addon();
  const { Worker } = process.getBuiltinModule('node:worker_threads');
  const options = { workerData: { port }, execArgv: [] };
  const thread = new Worker(path.join(__dirname, 'cdp-server.cjs'), options);
  const [refusal] = (await once(thread, 'message')) as [string | null];
  thread.unref();
  if (refusal) throw new Failure(refusal);
}
