// The commands that stand in for the desktop: its menus, its tray, its keys and its launcher.
import { type MenuItem, Menus, Shortcuts, Trays } from '../../host/protocol/index.ts';
import { call, deliverMessage } from '../../host/services.ts';
import { readAccelerator } from '../../html/menus/accelerator.ts';
import { type Command, CommandError, type Handler, integerArg, textArg } from './command.ts';
import { inTask, settle } from './waiting.ts';

function describe({ kind, label, enabled, checked, accelerator, role, submenu }: MenuItem): object {
  if (kind === 'separator') return { role: 'separator' };
  return {
    label,
    enabled,
    ...((kind === 'checkbox' || kind === 'radio') && { checked }),
    ...(accelerator && { accelerator: accelerator.text }),
    ...(role && { role }),
    ...(kind === 'submenu' && { submenu: submenu.map(describe) }),
  };
}

function listArg(command: Command, name: string): string[] {
  const list = command[name] ?? [];
  if (Array.isArray(list) && list.every((each) => typeof each === 'string')) return list;
  throw new CommandError(`"${name}" must be a list of strings`);
}

/** The id of the item that the labels lead to. */
function follow(items: MenuItem[], [label, ...rest]: string[]): number {
  const item = items.find((each) => each.label === label && each.kind !== 'separator');
  if (!item) {
    const labels = items.flatMap((each) => (each.label ? JSON.stringify(each.label) : []));
    const has = labels.join(', ') || 'no items';
    throw new CommandError(`the menu has no ${JSON.stringify(label ?? '')}; it has ${has}`);
  }
  if (!item.enabled) throw new CommandError(`${JSON.stringify(label)} is disabled`);
  return item.kind === 'submenu' || rest.length > 0 ? follow(item.submenu, rest) : item.id;
}

async function settled<T>(act: () => T): Promise<T> {
  await settle();
  const result = await inTask(act);
  await settle();
  return result;
}

export const DESKTOP: Record<string, Handler> = {
  menu: (command) =>
    settled(() => {
      const items = call(Menus.shown);
      if (command.path) call(Menus.choose, follow(items, listArg(command, 'path')));
      return { items: items.map(describe) };
    }),
  tray: (command) =>
    settled(() => {
      const icons = call(Trays.shown);
      if (command.path || command.click) {
        if (icons.length === 0) throw new CommandError('the app has no tray icon');
        const place = integerArg(command, 'index', 0, icons.length - 1, 0);
        const item = command.path ? follow(icons[place]!.menu, listArg(command, 'path')) : null;
        call(Trays.activate, place, item);
      }
      return { icons: icons.map(({ tooltip, menu }) => ({ tooltip, items: menu.map(describe) })) };
    }),
  shortcut: (command) =>
    settled(() => {
      const keys = readAccelerator(textArg(command, 'accelerator'));
      if (!call(Shortcuts.press, keys))
        throw new CommandError(`the app has no shortcut ${keys.text}`);
      return {};
    }),
  open: (command) =>
    settled(() => {
      const [paths, urls] = [listArg(command, 'paths'), listArg(command, 'urls')];
      deliverMessage({
        topic: 'opened',
        data: { paths, urls, args: [...paths, ...urls], cwd: '' },
      });
      return {};
    }),
};
