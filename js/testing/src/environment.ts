// A Vitest environment: RVST's DOM, with real layout, in the test's own process.
import { createRequire } from 'node:module';
import type { embed as Embed } from '../../cli/src/embed.ts';
import { resolveCli } from './installed.ts';

/** Given as `environmentOptions: { rvst: … }`. */
export interface EnvironmentOptions {
  width?: number;
  height?: number;
  scale?: number;
  colorScheme?: 'light' | 'dark';
  /** Runs a `<script>` that is added to the page. It is off by default. */
  runScripts?: boolean | 'dangerously';
}

/** The test runner and its fake timers need these to stay Node's. */
const KEPT = `console performance setTimeout clearTimeout setInterval clearInterval queueMicrotask
  structuredClone crypto MessageChannel MessagePort BroadcastChannel`.split(/\s+/);

function setup(
  global: object,
  options: { rvst?: EnvironmentOptions } & EnvironmentOptions = {},
): { teardown(): void } {
  const { width = 1024, height = 768, scale, colorScheme, runScripts } = options.rvst ?? options;
  const { embed } = createRequire(import.meta.url)(resolveCli('embed')) as { embed: typeof Embed };
  const [before, prototype] = [
    Object.getOwnPropertyDescriptors(global) as PropertyDescriptorMap,
    Object.getPrototypeOf(global) as object,
  ];
  const onError = (error: unknown) => void process.emit('uncaughtException', error as Error);
  embed({
    root: process.cwd(),
    size: [width, height],
    scale,
    colorScheme,
    runScripts: !!runScripts,
    onError,
  });
  const restore = (name: string) =>
    before[name]
      ? Object.defineProperty(global, name, before[name])
      : Reflect.deleteProperty(global, name);
  KEPT.forEach(restore);
  const replaced = Object.getOwnPropertyNames(global);
  return {
    teardown() {
      replaced.forEach(restore);
      Object.setPrototypeOf(global, prototype);
    },
  };
}

const environment: { name: string; viteEnvironment: string; setup: typeof setup } = {
  name: 'rvst',
  viteEnvironment: 'client',
  setup,
};

export default environment;
