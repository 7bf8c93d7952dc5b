// Mounts an app in the terminal, and takes it down again.
import { type Component, flushSync, mount, tick, unmount } from 'svelte';
import { APP, type AppContext } from './hooks/app.ts';
import { closeWindow, currentTerminal } from './host.ts';
import { connect, foreignStreams, type Streams } from './streams.ts';
import { THEME, type Theme } from './theme/theme.ts';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- it is the bound that Svelte sets
type AnyProps = Record<string, any>;

export interface RunOptions<Props extends AnyProps = AnyProps> {
  props?: Props;
  /** The text of a style sheet, which applies after the bundle's own. */
  css?: string;
  /** Uses the alternate screen. Otherwise the app is drawn below the prompt. */
  fullscreen?: boolean;
  /** Hears the mouse, which the terminal then no longer uses to select and scroll. */
  mouse?: boolean;
}

export interface RenderOptions<Props extends AnyProps = AnyProps>
  extends RunOptions<Props>, Streams {
  /** The most frames a second, by default 60. The answer to a key is never held back. */
  maxFps?: number;
  theme?: Theme;
  /** Has the components say in words what they otherwise draw. */
  isScreenReaderEnabled?: boolean;
  /** With false, Ctrl+C is a key like any other. */
  exitOnCtrlC?: boolean;
}

export interface Instance {
  /** Takes the app down and gives the terminal back. */
  unmount(): void;
  /** Resolves when the app is down, or rejects with the error that it gave to `exit`. */
  waitUntilExit(): Promise<void>;
}

/** There is one terminal, so an app takes the place of the one before it. */
let current: Instance | undefined;

function addSheet(css: string): Element {
  return document.head.appendChild(
    Object.assign(document.createElement('style'), { textContent: css }),
  );
}

/** Draws an app below the prompt, or as the options say. */
export function render<Props extends AnyProps>(
  App: Component<Props>,
  options: RenderOptions<Props> = {},
): Instance {
  const { fullscreen = false, mouse = fullscreen, maxFps, css, theme } = options;
  const streams = foreignStreams(options);
  current?.unmount();
  const terminal = currentTerminal();
  terminal?.open({ fullscreen, mouse, maxFps, output: streams.stdout });
  const disconnect = terminal && connect(terminal, streams);
  const sheet = css ? addSheet(css) : undefined;
  const listening = new AbortController();

  let settle: (error?: unknown) => void;
  let isAwaited = false;
  const exited = new Promise<void>((resolve, reject) => {
    settle = (error) => {
      if (!(error instanceof Error)) return resolve();
      // The process would end before a rejection counted as unhandled.
      return isAwaited ? reject(error) : reportError(error);
    };
  });
  function waitUntilExit(): Promise<void> {
    isAwaited = true;
    return exited;
  }

  function stop(error?: unknown): void {
    if (current !== instance) return;
    current = undefined;
    flushSync();
    terminal?.release();
    listening.abort();
    disconnect?.();
    void unmount(mounted);
    sheet?.remove();
    settle(error);
    terminal?.end();
  }

  const app: AppContext = {
    streams,
    isScreenReaderEnabled: options.isScreenReaderEnabled ?? terminal?.wantsScreenReader ?? false,
    // What was changed just before is still shown.
    exit: (error) => void tick().then(() => (terminal ? stop(error) : closeWindow())),
  };
  const context = new Map<symbol, unknown>([[APP, app]]);
  if (theme) context.set(THEME, () => theme);
  const mounted = mount(App, {
    target: document.body,
    props: options.props ?? ({} as Props),
    context,
  });
  const instance: Instance = (current = { unmount: () => stop(), waitUntilExit });
  flushSync();

  const onInterrupt = (event: Event) => {
    if (!terminal || event.defaultPrevented) return;
    if (options.exitOnCtrlC === false) return event.preventDefault();
    // The process is not the app's to end when it was given streams of its own.
    if (streams.stdout) event.preventDefault();
    stop();
  };
  addEventListener('closerequest', onInterrupt, { signal: listening.signal });
  addEventListener('pagehide', () => stop(), { signal: listening.signal });
  return instance;
}

/** Draws an app on the whole screen, or as the options say. Returns a function that stops it. */
export function run<Props extends AnyProps>(
  App: Component<Props>,
  options: RenderOptions<Props> = {},
): () => void {
  return render(App, { ...options, fullscreen: options.fullscreen ?? true }).unmount;
}
