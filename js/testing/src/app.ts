// A running app.
import { resolve } from 'node:path';
import { HarnessClient } from '../../cli/src/harness-client.ts';
import { programAt } from '../../cli/src/program-at.ts';
import { resolveCli } from './installed.ts';
import { type Driver, Queries } from './locator.ts';

const RETRY_MS = 50;

export interface LaunchOptions {
  /** By default the Vite plugin's `engine` where the project sets that, and otherwise `node`. */
  engine?: 'node' | 'quickjs' | 'sandbox';
  /** The Rust program that serves `invoke`. By default the Vite plugin's `runtime`. */
  runtime?: string;
  /**
   * By default `virtual`, which moves only in `advance` and while a locator waits.
   * For a Tauri app it is `real`, since that is the time that its Rust keeps.
   */
  clock?: 'virtual' | 'real';
  width?: number;
  height?: number;
  scale?: number;
  colorScheme?: 'light' | 'dark';
  /** Where the app keeps its data. Without it, all of that is gone when the app ends. */
  dataDir?: string;
  /** Runs it as in a terminal, whose cells `width` and `height` then count. */
  terminal?: boolean;
  /** The app's own arguments. */
  args?: string[];
  /** Opens a real window. */
  window?: boolean;
  /** How long locators and matchers wait, in the app's milliseconds. By default 5000. */
  timeout?: number;
}

/** One of the app's open windows. */
export interface WindowInfo {
  id: number;
  title: string;
  url: string;
}

/** An item of a menu. A separator has only its `role`. */
export interface MenuItemInfo {
  label?: string;
  enabled?: boolean;
  checked?: boolean;
  accelerator?: string;
  role?: string;
  submenu?: MenuItemInfo[];
}

export interface TrayInfo {
  tooltip: string;
  items: MenuItemInfo[];
}

/** Something that the app threw, or its end. Waiting longer would not help. */
class AppError extends Error {}

class HarnessDriver implements Driver {
  constructor(
    readonly harness: HarnessClient,
    readonly timeout: number,
  ) {}

  async send<T>(command: object): Promise<T> {
    const reply = await this.harness
      .send(command)
      .catch((error: Error) => Promise.reject(new AppError(error.message)));
    if (reply.errors) throw new AppError(`the app threw ${reply.errors.join('\n')}`);
    if (!reply.ok) throw new Error(reply.error);
    return reply as T;
  }

  async retry<T>(attempt: () => Promise<T>, timeout = this.timeout): Promise<T> {
    for (let waited = 0; ; waited += RETRY_MS) {
      try {
        return await attempt();
      } catch (error) {
        if (error instanceof AppError || waited >= timeout) throw error;
      }
      await this.send({ cmd: 'wait', ms: RETRY_MS });
    }
  }
}

/** An error that the app leaves uncaught fails the call during which it happens. */
export class App extends Queries {
  /** Ends the app. */
  readonly close: () => Promise<void>;

  constructor(driver: Driver, close: () => Promise<void>) {
    super(driver);
    this.close = close;
  }

  /** Runs any harness command. */
  send<T = Record<string, unknown>>(
    command: { cmd: string } & Record<string, unknown>,
  ): Promise<T> {
    return this.driver.send(command);
  }

  /** Lets the app's time pass. Under the virtual clock that takes none of ours. */
  async advance(milliseconds: number): Promise<void> {
    await this.send({ cmd: 'wait', ms: milliseconds });
  }

  /** Presses a key or a chord wherever the focus is. */
  async press(key: string): Promise<void> {
    await this.send({ cmd: 'key', key });
  }

  async type(text: string): Promise<void> {
    await this.send({ cmd: 'type', text });
  }

  /** What an app in a terminal shows, as text. */
  async screen(): Promise<string> {
    return (await this.send<{ output: string }>({ cmd: 'screen' })).output;
  }

  async resize(width: number, height: number): Promise<void> {
    await this.send({ cmd: 'resize', width, height });
  }

  /** Runs a function in the page. It sees none of the test's variables, and values travel as JSON. */
  async evaluate<T, A = undefined>(
    work: string | ((argument: A) => T),
    argument?: A,
  ): Promise<Awaited<T>> {
    const js = typeof work === 'string' ? work : `(${work})(${JSON.stringify(argument) ?? ''})`;
    return (await this.send<{ value: Awaited<T> }>({ cmd: 'eval', js })).value;
  }

  /** The scene as text, as `rvst ascii` prints it. */
  async tree(options: { mode?: string; filter?: string } = {}): Promise<string> {
    return (await this.send<{ output: string }>({ cmd: 'ascii', ...options })).output;
  }

  async screenshot(path: string): Promise<void> {
    await this.send({ cmd: 'screenshot', path });
  }

  /** The open windows, oldest first. */
  async windows(): Promise<WindowInfo[]> {
    return (await this.send<{ windows: WindowInfo[] }>({ cmd: 'windows' })).windows;
  }

  /** Turns every later call and locator to a window, given its id or its title. Waits for it to open. */
  async useWindow(wanted: number | string): Promise<void> {
    await this.driver.retry(async () => {
      const open = await this.windows();
      const found = open.find(({ id, title }) => id === wanted || title === wanted);
      const titles = open.map(({ id, title }) => `${id} ${JSON.stringify(title)}`).join(', ');
      if (!found) throw new Error(`no window is ${JSON.stringify(wanted)}; there are ${titles}`);
      await this.send({ cmd: 'use_window', id: found.id });
    });
  }

  /** Answers the next dialog, which then does not open: paths, text, true or false, or null to cancel. */
  async answerDialog(answer: string | string[] | boolean | null): Promise<void> {
    await this.send({ cmd: 'answer_dialog', answer });
  }

  /** The items of the open popup, or else of the application's menu. */
  async menu(): Promise<MenuItemInfo[]> {
    return (await this.send<{ items: MenuItemInfo[] }>({ cmd: 'menu' })).items;
  }

  /** Chooses one of those, by the labels that lead to it. Waits for it to be there and enabled. */
  async chooseMenu(...path: string[]): Promise<void> {
    await this.driver.retry(() => this.send({ cmd: 'menu', path }));
  }

  async tray(): Promise<TrayInfo[]> {
    return (await this.send<{ icons: TrayInfo[] }>({ cmd: 'tray' })).icons;
  }

  /** Clicks the app's first tray icon, or with labels chooses from its menu. */
  async clickTray(...path: string[]): Promise<void> {
    const action = path.length > 0 ? { path } : { click: true };
    await this.driver.retry(() => this.send({ cmd: 'tray', ...action }));
  }

  /** Presses a shortcut that the app has registered with the desktop. */
  async pressShortcut(accelerator: string): Promise<void> {
    await this.driver.retry(() => this.send({ cmd: 'shortcut', accelerator }));
  }

  /** Fires `open`, as a second launch would. */
  async open(given: { paths?: string[]; urls?: string[] }): Promise<void> {
    await this.send({ cmd: 'open', ...given });
  }

  /** What the app has asked of the window and the desktop. */
  async nativeCalls(): Promise<{ name: string; args: unknown[] }[]> {
    return (
      await this.send<{ calls: { name: string; args: unknown[] }[] }>({ cmd: 'native_calls' })
    ).calls;
  }
}

/** Starts a bundle, an `index.html` or a folder that holds one, and waits until it has mounted. */
export async function launch(path: string = 'dist', options: LaunchOptions = {}): Promise<App> {
  const file = resolve(path);
  const {
    engine,
    runtime,
    clock = programAt(file) ? 'real' : 'virtual',
    width,
    height,
    scale,
    colorScheme,
    dataDir,
    timeout = 5000,
  } = options;
  const usual = options.terminal ? [80, 24] : [1024, 768];
  const size = (width ?? height) && `${width ?? usual[0]}x${height ?? usual[1]}`;
  const flags = Object.entries({
    engine,
    runtime,
    clock,
    size,
    scale,
    'color-scheme': colorScheme,
    'data-dir': dataDir,
  });
  const args = flags.flatMap(([name, value]) => (value === undefined ? [] : `--${name}=${value}`));
  if (options.terminal) args.push('--terminal');
  const harness = new HarnessClient(
    resolveCli('bin'),
    [...args, ...(options.window ? [] : ['--headless']), path.startsWith('-') ? file : path].concat(
      '--',
      options.args ?? [],
    ),
    (text) => process.stderr.write(text),
  );
  const app = new App(new HarnessDriver(harness, timeout), () => harness.close());
  await app.advance(0).catch((error: unknown) => app.close().then(() => Promise.reject(error)));
  return app;
}
