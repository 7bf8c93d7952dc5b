// What a proxy says of its properties, on every script engine.
import { expect, test } from 'vitest';
import { openPage } from '../support/index.ts';

test.for(['node', 'quickjs', 'sandbox'])(
  'a trap can describe an accessor on %s',
  async (engine) => {
    const page = await openPage({ engine });
    const kinds = await page.run(() => {
      const source = Object.defineProperties(
        {},
        {
          live: { get() {}, set() {}, configurable: true },
          fixed: { value: undefined, configurable: true },
        },
      );
      const handler = {
        ownKeys: () => ['live', 'fixed'],
        getOwnPropertyDescriptor: (_: object, key: string) =>
          Object.getOwnPropertyDescriptor(source, key),
      };
      const proxy = new Proxy({}, handler);
      return [
        Object.getOwnPropertyDescriptor(proxy, 'live'),
        Reflect.getOwnPropertyDescriptor(new Proxy(proxy, {}), 'live'),
        Object.getOwnPropertyDescriptors(Proxy.revocable({}, handler).proxy).live,
        Object.getOwnPropertyDescriptor(proxy, 'fixed'),
      ].map((descriptor) => typeof descriptor!.set + ('value' in descriptor! ? ' value' : ''));
    });
    await page.close();
    expect(kinds).toEqual(['function', 'function', 'function', 'undefined value']);
  },
);
