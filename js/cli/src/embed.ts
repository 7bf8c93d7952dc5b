// Puts RVST's DOM on this process's own global object, with an empty page and no window.
import { addon } from './addon.ts';
import { startNodeHost } from './hosts/node.ts';
import { createLoop } from './hosts/run-in-thread.ts';

export interface EmbedOptions {
  /** The folder in which relative addresses resolve. */
  root: string;
  size?: [width: number, height: number];
  scale?: number;
  colorScheme?: 'light' | 'dark';
  runScripts: boolean;
  /** Hears what a listener, an observer or a frame callback throws. */
  onError(error: unknown): void;
}

export function embed({ root, runScripts, onError, ...config }: EmbedOptions): void {
  const { loop, run } = createLoop((wake) =>
    addon().Session.embedded(wake, root, JSON.stringify({ ...config, engine: 'node' })),
  );
  run(startNodeHost(loop, { embedding: { runScripts, onError } }).wake);
}
