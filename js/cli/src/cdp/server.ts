// The thread that serves the Chrome DevTools Protocol, between its clients and the app's pages.
import { writeSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf, printable } from '../errors.ts';
import { Endpoint } from './endpoint.ts';
import { openFrontEnd } from './front-end.ts';
import type { ServerOptions } from './start-server.ts';
import type { Target } from './target.ts';
import { Targets } from './targets.ts';

const { port, launch } = workerData as ServerOptions;
const targets = new Targets(launch);
const endpoint = new Endpoint(targets);
let listening: Promise<void> | undefined;
let isAnnounced = false;

/** Once there is a page, so that a client which connects at once finds it. */
function announce(target: Target): void {
  if (!isAnnounced) target.log(`DevTools listening on ${endpoint.browserAddress}`);
  isAnnounced = true;
}

function printFrontEnd(target: Target): void {
  const address = endpoint.frontEndAddress(target);
  target.log(`To inspect this window, open this address in a Chromium browser: ${address}`);
}

async function inspect(target: Target): Promise<void> {
  await (listening ??= endpoint.listen(0));
  announce(target);
  await openFrontEnd(endpoint.frontEndAddress(target)).catch((error: unknown) => {
    target.log(`rvst: cannot open DevTools: ${printable(messageOf(error))}`);
    printFrontEnd(target);
  });
}

async function start(): Promise<void> {
  targets.on('inspect', (target) => void inspect(target));
  if (port === undefined) return;
  await (listening = endpoint.listen(port));
  targets.once('created', (target) => {
    announce(target);
    printFrontEnd(target);
  });
}

// Every new page waits for this thread, so it must outlive a fault.
process.on('uncaughtException', (error) =>
  writeSync(2, `rvst: the debugging server failed: ${printable(messageOf(error))}\n`),
);
start().then(
  () => parentPort!.postMessage(null),
  (error: unknown) => parentPort!.postMessage(`cannot listen on port ${port}: ${messageOf(error)}`),
);
