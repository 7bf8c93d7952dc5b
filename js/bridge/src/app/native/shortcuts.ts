// `__rvst.shortcuts`.
import { fromEventLoop } from '../../base/events/dispatch.ts';
import { Shortcuts } from '../../host/protocol/index.ts';
import { call, onMessage } from '../../host/services.ts';
import { readAccelerator } from '../../html/menus/accelerator.ts';
import { record } from '../../html/window/native-calls.ts';
import { callable } from '../../web/native/arguments.ts';
import { runJob } from '../../web/native/jobs.ts';

const listeners = new Map<number, () => void>();

onMessage('shortcut', (id) => fromEventLoop(() => listeners.get(id)?.()));

export async function register(accelerator: string, listener: () => void): Promise<() => void> {
  const keys = readAccelerator(accelerator);
  callable(listener, 'A listener');
  const { job } = await runJob((job) => call(Shortcuts.register, job, keys));
  record('registerShortcut', accelerator);
  listeners.set(job, listener);
  return () => {
    if (!listeners.delete(job)) return;
    record('unregisterShortcut', accelerator);
    call(Shortcuts.unregister, job);
  };
}
