// `__rvst.tray`.
import type { TrayIcon, TrayOptions } from '../../../../vite-plugin/native.js';
import { fromEventLoop } from '../../base/events/dispatch.ts';
import { Trays } from '../../host/protocol/index.ts';
import { call, onMessage } from '../../host/services.ts';
import { Menu } from '../../html/menus/items.ts';
import { record } from '../../html/window/native-calls.ts';
import { bytesOf, isBufferSource } from '../../web/encoding.ts';
import { fetch } from '../../web/fetch/fetch.ts';
import { fs } from '../../web/files.ts';
import { callable, failure, text } from '../../web/native/arguments.ts';
import { runJob } from '../../web/native/jobs.ts';

const listeners = new Map<number, (() => void) | undefined>();
let lastTray = 0;

onMessage('trayClicked', (tray) => fromEventLoop(() => listeners.get(tray)?.()));

/** An icon is bytes, a file's absolute path, or an address such as Vite gives for an import. */
async function readIcon(icon: unknown): Promise<Uint8Array | undefined> {
  if (icon === undefined) return undefined;
  if (isBufferSource(icon)) return bytesOf(icon).slice();
  const name = text(icon, "A tray's icon");
  if (/^(\/(?!\/)|[a-z]:[\\/])/i.test(name) && fs.exists(name)) return fs.promises.readBytes(name);
  const response = await fetch(name);
  if (!response.ok) throw failure('ENOENT', `cannot find the tray's icon ${name}`);
  return response.bytes();
}

export async function create(first: TrayOptions = {}): Promise<TrayIcon> {
  const id = ++lastTray;
  let options: TrayOptions = {};
  let picture: Uint8Array | undefined;
  let menu: Menu | undefined;
  let isRemoved = false;
  /** Changes take effect in the order of their calls, though an icon must be read first. */
  let queue: Promise<unknown> = Promise.resolve();
  const inTurn = (work: () => Promise<unknown>): Promise<void> => {
    const done = queue.then(work);
    queue = done.catch(() => {});
    return done.then(() => {});
  };

  const show = ({ tooltip = '', click }: TrayOptions, { items }: Menu, icon?: Uint8Array) => {
    const shown = { tooltip: text(tooltip, 'A tooltip'), menu: items, hearsClicks: !!click };
    return runJob((job) => call(Trays.show, job, id, shown, icon));
  };
  const showAgain = () => void inTurn(async () => isRemoved || show(options, menu!, picture));

  async function change(changes: TrayOptions): Promise<void> {
    if (isRemoved) throw failure('EINVAL', 'the tray icon has been removed');
    const next = { ...options, ...changes };
    if (next.click) callable(next.click, "A tray's click");
    const nextMenu = !menu || 'menu' in changes ? new Menu(next.menu ?? [], showAgain, menu) : menu;
    const nextPicture = 'icon' in changes ? await readIcon(changes.icon) : picture;
    await show(next, nextMenu, nextPicture);
    [options, menu, picture] = [next, nextMenu.replace(menu), nextPicture];
    listeners.set(id, next.click);
  }

  await change(first);
  record('createTray', { tooltip: options.tooltip });
  return {
    update: (changes) => inTurn(() => change({ ...changes })),
    remove: () =>
      inTurn(async () => {
        if (isRemoved) return;
        isRemoved = true;
        menu!.release();
        listeners.delete(id);
        record('removeTray');
        await runJob((job) => call(Trays.remove, job, id));
      }),
  };
}
