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

test.for(['node', 'quickjs'])(
  'a trap runs once, and what it throws is seen on %s',
  async (engine) => {
    const page = await openPage({ engine });
    const found = await page.run(() => {
      const [symbol, asked] = [Symbol('key'), [] as string[]];
      const target = { 0: 'zero', [symbol]: 1, ['__proto__']: 2, hidden: 3 };
      const proxy = new Proxy(target, {
        getOwnPropertyDescriptor(target, key) {
          asked.push(typeof key);
          if (key === 'bad') throw new RangeError();
          if (key === 'live') return { get: () => 4, configurable: true };
          return key === 'hidden' ? undefined : Reflect.getOwnPropertyDescriptor(target, key);
        },
      });
      const live = Object.getOwnPropertyDescriptor(proxy, 'live')!;
      const all: any = Object.getOwnPropertyDescriptors(proxy);
      const seen = [Object.keys(live), live.get!(), Object.keys(all), all[0], all[symbol].value];
      try {
        return Reflect.getOwnPropertyDescriptor(proxy, 'bad');
      } catch (error: any) {
        return [...seen, asked.length, error.name, /native code/.test(`${Proxy}`)];
      }
    });
    await page.close();
    expect(found).toEqual([
      ['get', 'set', 'enumerable', 'configurable'],
      4,
      ['0', '__proto__'],
      { value: 'zero', writable: true, enumerable: true, configurable: true },
      1,
      6,
      'RangeError',
      true,
    ]);
  },
);
