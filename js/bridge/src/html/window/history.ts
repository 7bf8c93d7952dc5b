// `history` and `location`.
import { document } from '../../dom/document.ts';
import { DOMException } from '../../base/exception.ts';
import { platform } from '../../base/platform.ts';
import { ADDRESS_PARTS, parseUrl } from '../../web/address.ts';
import { accessor } from '../../base/webidl.ts';
import { addEntry, navigate, resolveOrThrow, traverse, reload } from './navigation.ts';
import { currentEntry, session } from './session.ts';

export { follow, followFrom, loadAddress, reload, restorePosition } from './navigation.ts';

const currentUrl = () => parseUrl(document.$_url)!;

function changeState(state: unknown, address: string | null | undefined, replace: boolean): void {
  const url = address ? resolveOrThrow(address, 'SecurityError') : currentUrl();
  if (url.origin !== currentUrl().origin) {
    throw new DOMException(`${url.href} belongs to another origin.`, 'SecurityError');
  }
  addEntry(url.href, state === null ? null : platform.structuredClone(state), replace);
}

export class History {
  get length(): number {
    return session.entries.length;
  }

  get state(): unknown {
    return currentEntry().state;
  }

  get scrollRestoration(): string {
    return session.scrollRestoration;
  }

  set scrollRestoration(value: string) {
    if (value === 'auto' || value === 'manual') session.scrollRestoration = value;
  }

  pushState(state: unknown, _title: string, address?: string | null): void {
    changeState(state, address, false);
  }

  replaceState(state: unknown, _title: string, address?: string | null): void {
    changeState(state, address, true);
  }

  go(delta = 0): void {
    if ((delta | 0) === 0) reload();
    else traverse(delta | 0);
  }

  back(): void {
    traverse(-1);
  }

  forward(): void {
    traverse(1);
  }
}

export class Location {
  assign(address: string): void {
    navigate(resolveOrThrow(address, 'SyntaxError'));
  }

  replace(address: string): void {
    navigate(resolveOrThrow(address, 'SyntaxError'), true);
  }

  reload(): void {
    reload();
  }

  toString(): string {
    return document.$_url;
  }
}

function newLocation(): Location {
  const made = new Location();
  accessor(made, 'href', made.toString, made.assign);
  accessor(made, 'origin', () => currentUrl().origin);
  for (const part of ADDRESS_PARTS) {
    if (part === 'username' || part === 'password') continue;
    const set = (value: string) => {
      const url = currentUrl();
      url[part] = part === 'hash' ? `#${`${value}`.replace(/^#/, '')}` : `${value}`;
      if (part !== 'hash' || url.hash !== currentUrl().hash) navigate(url);
    };
    accessor(made, part, () => currentUrl()[part], set);
  }
  return made;
}

export const location = newLocation();

export const history = new History();
