// A menu as the app gave it: checked, copied, and listened to.
import type { MenuItem as Given } from '../../../../vite-plugin/native.js';
import { fromEventLoop } from '../../base/events/dispatch.ts';
import type { MenuItem, MenuItemKind } from '../../host/protocol/index.ts';
import { onMessage } from '../../host/services.ts';
import { callable, text } from '../../web/native/arguments.ts';
import { readAccelerator } from './accelerator.ts';
import { withRole } from './roles.ts';

const MAX_DEPTH = 16;
const MAX_ITEMS = 10_000;
/** A longer one could never be read, and would be slow to cut to size. */
const MAX_LABEL = 500;
const KINDS = ['normal', 'separator', 'checkbox', 'radio', 'submenu'];

const live = new Set<Menu>();
let lastId = 0;

onMessage('menuChosen', (id) => [...live].forEach((menu) => menu.choose(id)));

/** `&` marks the next character as the access key, and `&&` is an ampersand. */
function readLabel(given: string) {
  let mnemonic: number | null = null;
  const letters: string[] = [];
  for (const [, mark, letter] of given.slice(0, MAX_LABEL).matchAll(/(&(?=\S))?([^])/gu)) {
    if (mark && letter !== '&') mnemonic ??= letters.length;
    letters.push(/\p{Cc}/u.test(letter!) ? ' ' : letter!);
  }
  return { label: letters.join(''), mnemonic };
}

function kindOf({ type, submenu, checked }: Given): MenuItemKind {
  if (type !== undefined && !KINDS.includes(type))
    throw new TypeError(`A menu item's type is one of ${KINDS.join(', ')}, not '${type}'.`);
  return submenu ? 'submenu' : (type ?? (checked === undefined ? 'normal' : 'checkbox'));
}

/** Hidden items can leave a separator at an end, or two together. */
function withoutStraySeparators(items: MenuItem[]): MenuItem[] {
  const isLine = (item?: MenuItem) => !item || item.kind === 'separator';
  const single = items.filter((item, at) => !isLine(item) || !isLine(items[at - 1]));
  return isLine(single.at(-1)) ? single.slice(0, -1) : single;
}

export class Menu {
  readonly items: MenuItem[];
  readonly #choices = new Map<number, { given: Given; siblings: () => MenuItem[] }>();

  /** By each item's parent and label. */
  readonly #ids = new Map<string, number>();

  /**
   * `show` runs when a choice has changed a check mark. An item that the `earlier` menu had too
   * keeps its id, so that a choice is not lost if the menu is set again before it is heard.
   */
  constructor(
    given: unknown,
    readonly show = () => {},
    earlier?: Menu,
  ) {
    this.items = this.#read(given, 0, '', earlier ? earlier.#ids : new Map());
  }

  /** Starts to listen, in place of an earlier menu. */
  replace(earlier?: Menu): this {
    earlier?.release();
    live.add(this);
    return this;
  }

  release(): void {
    live.delete(this);
  }

  choose(id: number): void {
    const { given, siblings } = this.#choices.get(id) ?? {};
    if (!given || !siblings) return;
    const items = siblings();
    const at = items.findIndex((each) => each.id === id);
    const item = items[at]!;
    if (!item.enabled) return;
    const isRadio = item.kind === 'radio';
    for (const step of isRadio ? [-1, 1] : []) {
      for (let other = at; items[other]?.kind === 'radio'; other += step)
        items[other]!.checked = false;
    }
    if (isRadio || item.kind === 'checkbox') {
      item.checked = !item.checked;
      this.show();
    }
    fromEventLoop(() => given.click?.({ ...given, checked: item.checked }));
  }

  #read(list: unknown, depth: number, parent: string, known: Map<string, number>): MenuItem[] {
    if (!Array.isArray(list)) throw new TypeError('A menu must be a list of items.');
    if (depth === MAX_DEPTH) throw new RangeError(`Menus can be ${MAX_DEPTH} deep.`);
    const items: MenuItem[] = [];
    const counts = new Map<string, number>();
    for (const each of list as unknown[]) {
      if (typeof each !== 'object' || !each) throw new TypeError('A menu item must be an object.');
      const given = withRole({ ...each });
      if (given.visible === false) continue;
      if (this.#choices.size === MAX_ITEMS)
        throw new RangeError(`A menu can have ${MAX_ITEMS} items.`);
      if (given.click) callable(given.click, "A menu item's click");
      const kind = kindOf(given);
      const name = readLabel(kind === 'separator' ? '' : text(given.label, "A menu item's label"));
      const twins = counts.get(name.label) ?? 0;
      counts.set(name.label, twins + 1);
      const path = `${parent} ${twins} ${name.label}`;
      const id = known.get(path) ?? ++lastId;
      this.#ids.set(path, id);
      this.#choices.set(id, { given, siblings: () => items });
      items.push({
        id,
        kind,
        ...name,
        enabled: !!(given.enabled ?? true) && kind !== 'separator',
        checked: !!given.checked,
        accelerator: given.accelerator ? readAccelerator(given.accelerator) : null,
        role: kind === 'submenu' || kind === 'separator' ? null : (given.role ?? null),
        submenu: kind === 'submenu' ? this.#read(given.submenu, depth + 1, `${id}`, known) : [],
      });
    }
    return withoutStraySeparators(items);
  }
}
