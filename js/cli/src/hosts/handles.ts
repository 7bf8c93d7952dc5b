// Closes what a page has opened through Node's modules, without running any of the page's code.
import type { ChildProcess } from 'node:child_process';
import type { Worker } from 'node:worker_threads';
import { addon } from '../addon.ts';

/** A server, a socket or a watcher. Its own `close` would emit events, and wait for connections. */
interface Owner {
  fd?: number;
  _handle?: { close?(): void } | null;
}

/** Node lists only the handles that keep it running, and announces the rest here. */
const CHANNELS = [
  'tracing:net.server.listen:asyncStart',
  'net.client.socket',
  'net.server.socket',
  'udp.socket',
];

const owners = new Set<WeakRef<Owner>>();
const children = new Set<ChildProcess>();
const threads = new Set<Worker>();
/** Node holds a channel weakly. */
let channels: unknown[] | undefined;

export const usesNode = (): boolean => channels !== undefined;

/** A child that is `detached` is meant to outlive its parent. */
function followChild(child: ChildProcess & { spawn(options: { detached?: boolean }): unknown }) {
  const { spawn } = child;
  child.spawn = (options) => {
    if (!options.detached) children.add(child.once('close', () => children.delete(child)));
    return spawn.call(child, options);
  };
}

/** Called before the page is given anything of Node's. */
export function followHandles(): void {
  if (channels) return;
  const { channel } = process.getBuiltinModule('node:diagnostics_channel');
  const collected = new FinalizationRegistry<WeakRef<Owner>>((each) => owners.delete(each));
  const hear = <T>(name: string, listener: (made: T) => void) => {
    const heard = channel(name);
    heard.subscribe((message) => listener(Object.values(message as object)[0] as T));
    return heard;
  };
  const followOwner = (owner: Owner) => {
    const reference = new WeakRef(owner);
    owners.add(reference);
    collected.register(owner, reference);
  };
  channels = [
    ...CHANNELS.map((name) => hear(name, followOwner)),
    hear('child_process', followChild),
    hear('worker_threads', (thread: Worker) =>
      threads.add(thread.once('exit', () => threads.delete(thread))),
    ),
  ];
}

/** For a thread of RVST's own, which outlives the page. */
export const spare = (thread: Worker): void => void threads.delete(thread);

/** The event loop must not turn again after this, since the owners are not told. */
export function closeHandles(): void {
  const pids = [...children].flatMap((child) => (child.kill() ? child.pid! : []));
  const active = (process as unknown as { _getActiveHandles(): Owner[] })._getActiveHandles();
  for (const owner of new Set([...active, ...[...owners].map((each) => each.deref())])) {
    const isStandardStream = [0, 1, 2].includes(owner?.fd ?? -1);
    if (!isStandardStream) owner?._handle?.close?.();
  }
  for (const thread of threads) void thread.terminate();
  addon().reapChildren?.(pids);
  for (const each of [owners, children, threads]) each.clear();
}
