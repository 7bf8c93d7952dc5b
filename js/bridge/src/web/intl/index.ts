// Gives QuickJS `Intl` and the methods that go by the locale. Nothing loads until one is used.
import { defineMethods } from '../../base/globals.ts';
import { lazyGlobal } from '../../base/webidl.ts';
import { lazily } from '../../host/parts.ts';

const namespacePart = lazily(() => import('./namespace.ts'));
const casingPart = lazily(() => import('./casing.ts'));
export const methodsPart = lazily(() => import('./locale-methods.ts'));

function textOf(receiver: unknown): string {
  if (receiver === undefined || receiver === null) throw new TypeError('A string is needed.');
  return `${receiver}`;
}

export function installIntl(): void {
  if ('Intl' in globalThis) return;
  lazyGlobal('Intl', () => namespacePart().createIntl());
  for (const { prototype } of [Number, BigInt]) {
    const valueOf: () => unknown = prototype.valueOf;
    defineMethods(prototype, {
      toLocaleString(locales?: unknown, options?: unknown) {
        return methodsPart().formatNumber(valueOf.call(this), locales, options);
      },
    });
  }
  for (const prototype of [Array.prototype, Object.getPrototypeOf(Uint8Array.prototype)]) {
    defineMethods(prototype, {
      toLocaleString(this: unknown[], locales?: unknown, options?: unknown) {
        return methodsPart().formatItems(this, locales, options);
      },
    });
  }
  defineMethods(String.prototype, {
    localeCompare(other: unknown, locales?: unknown, options?: unknown) {
      return methodsPart().compare(textOf(this), other, locales, options);
    },
    toLocaleUpperCase(locales?: unknown) {
      return casingPart().upper(textOf(this), locales);
    },
    toLocaleLowerCase(locales?: unknown) {
      return casingPart().lower(textOf(this), locales);
    },
  });
}
