// The thread that joins the pages of a started context to the server in the process above it.
import { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { parentPort } from 'node:worker_threads';
import { addon } from '../addon.ts';
import type { Envelope } from './context.ts';

const pipe = new Socket({ fd: 3 });
addon().listenToPages((...envelope) => void pipe.write(`${JSON.stringify(envelope)}\n`));
createInterface({ input: pipe })
  .on('line', (text) => addon().sendToPage(...(JSON.parse(text) as Envelope)))
  // The server has gone, and the app is about to follow.
  .on('error', () => {});
parentPort!.postMessage(null);
