// `__rvst.secrets`.
import type { NativeSecrets } from '../../../../vite-plugin/native.js';
import { beginSaving } from '../../base/loop/work.ts';
import { Secrets } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { text } from './arguments.ts';
import { runJob } from './jobs.ts';

function checked(key: unknown): string {
  if (text(key, "A secret's key") === '') throw new TypeError("A secret's key cannot be empty.");
  return key as string;
}

async function write(key: unknown, value: string | null): Promise<void> {
  await runJob((job) => call(Secrets.set, job, checked(key), value), beginSaving);
}

export const secrets: NativeSecrets = {
  get: async (key) => (await runJob((job) => call(Secrets.get, job, checked(key)))).answer,
  set: async (key, value) => write(key, text(value, 'A secret')),
  delete: (key) => write(key, null),
};
