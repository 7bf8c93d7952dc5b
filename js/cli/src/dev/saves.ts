// Turns what editors do to files into whole updates that compile.
import { stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Plugin } from 'vite';
import { UNCHANGED_EVENT } from '../../../bridge/src/host/dev-protocol.ts';
import { messageOf } from '../errors.ts';

/** Longer than the 50 ms after a change in which Vite's watcher drops the file's next one. */
const WATCHER_THROTTLE_MS = 60;
/** Editors empty a file before they write it, so it must stay empty this long to be believed. */
const EMPTY_MS = 1000;
const POLL_MS = 5;

/** What tells one save of a file from the next, once it is written. A file that has gone has none. */
async function versionOf(file: string, known?: string): Promise<string | undefined> {
  for (const deadline = performance.now() + EMPTY_MS; ; await sleep(POLL_MS)) {
    const stats = await stat(file).catch(() => undefined);
    if (!stats) return;
    const version = `${stats.ino} ${stats.mtimeMs} ${stats.size}`;
    if (stats.size || version === known || performance.now() > deadline) return version;
  }
}

/** Passes on each save once, and never misses the last. */
function followSaves(deliver: (file: string) => void): (file: string) => Promise<void> {
  /** The files being followed, and whether the watcher named each again since the last look. */
  const heard = new Map<string, boolean>();
  return async (file) => {
    const isFollowed = heard.has(file);
    heard.set(file, true);
    if (isFollowed) return;
    for (let known: string | undefined; ; await sleep(WATCHER_THROTTLE_MS)) {
      const version = await versionOf(file, known);
      if (version && version !== known) deliver(file);
      else if (!heard.get(file)) break;
      heard.set(file, false);
      known = version;
    }
    heard.delete(file);
  };
}

function wholeSaves(): Plugin {
  return {
    name: 'rvst:whole-saves',
    configureServer({ watcher, config }) {
      // A plugin that throws at a mistake in a file, as SvelteKit does, must not end the server.
      const takeOver = (event: string) => {
        const listeners = watcher.listeners(event) as ((...args: unknown[]) => unknown)[];
        watcher.removeAllListeners(event);
        return (...args: unknown[]) =>
          listeners.forEach(async (listener) => {
            try {
              await listener(...args);
            } catch (error) {
              config.logger.error(messageOf(error));
            }
          });
      };
      const [onChange, onAll] = [takeOver('change'), takeOver('all')];
      const follow = followSaves((file) => {
        onChange(file);
        onAll('change', file);
      });
      watcher.on('all', (event, file, stats) =>
        event === 'change' ? void follow(file) : onAll(event, file, stats),
      );
    },
  };
}

/**
 * Vite stamps the import of a component's style once that has been edited. Svelte's plugin takes the
 * stamp for new code, and replaces the component. The module runner has no use for it.
 */
function unstampedStyles(): Plugin {
  const stamp = /\?t=\d+&(?=svelte&type=style)/g;
  return {
    name: 'rvst:unstamped-styles',
    enforce: 'pre',
    transform: {
      order: 'post',
      filter: { code: '&svelte&type=style' },
      handler: (code) => ({ code: code.replace(stamp, '?'), map: null }),
    },
  };
}

function compiledSaves(): Plugin {
  return {
    name: 'rvst:compiled-saves',
    enforce: 'post',
    applyToEnvironment: ({ name }) => name === 'client',
    hotUpdate: {
      order: 'post',
      async handler({ type, file, modules }) {
        if (type === 'delete') return;
        // Svelte's plugin sends nothing when a mistake is undone.
        if (!modules.length) this.environment.hot.send(UNCHANGED_EVENT, file);
        // A failure here takes the update's place. Found by the app, it would cost the app its state.
        for (const module of modules) {
          if (module.id && module.file === file && module.type === 'js')
            await this.environment.transformRequest(module.url);
        }
      },
    },
  };
}

export const saves = (): Plugin[] => [wholeSaves(), unstampedStyles(), compiledSaves()];
