// `__rvst.updater`.
import type { Update, UpdateProgress } from '../../../../vite-plugin/native.js';
import { Updater } from '../../host/protocol/index.ts';
import { call, onMessage } from '../../host/services.ts';
import { runJob } from './jobs.ts';

type Listener = (progress: UpdateProgress) => void;

const listeners = new Map<number, Listener | undefined>();

onMessage('updateProgress', ([job, loaded, total]) => listeners.get(job)?.({ loaded, total }));

async function install(signed: string, onProgress: Listener | undefined): Promise<void> {
  if (onProgress !== undefined && typeof onProgress !== 'function')
    throw new TypeError('onProgress must be a function.');
  let started = 0;
  try {
    await runJob((job) => {
      listeners.set((started = job), onProgress);
      call(Updater.install, job, signed);
    });
  } finally {
    listeners.delete(started);
  }
}

export async function check(): Promise<Update | null> {
  const { answer } = await runJob((job) => call(Updater.check, job));
  if (answer === null) return null;
  const found = JSON.parse(answer) as Record<'version' | 'notes' | 'signed', string>;
  const { version, notes, signed } = found;
  return { version, notes, install: (options) => install(signed, options?.onProgress) };
}
