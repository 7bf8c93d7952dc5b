// Script that runs into a limit of its engine gets an error that it can catch.
import { afterAll, describe, expect, test } from 'vitest';
import { ENGINES, openPage } from '../support/index.ts';

const LONG = `let text = 'x'; for (;;)`;
const EXCESSES = [
  `${LONG} text += text`,
  `${LONG} text = \`\${text}\${text}\``,
  `'x'.repeat(2 ** 31)`,
  `'x'.padEnd(2 ** 31)`,
  `new Array(2 ** 32)`,
  `new ArrayBuffer(2 ** 52)`,
  `1n << (1n << 40n)`,
  `(function again() { return again() + 1 })()`,
  `let list = []; for (let depth = 0; depth < 3e5; depth++) list = [list]; JSON.stringify(list)`,
];

describe.for(ENGINES)('on %s', (engine) => {
  const page = openPage({ engine });
  afterAll(async () => (await page).close());

  test.for(EXCESSES)('%s', async (code) => {
    const caught = `(() => { try { ${code} } catch (error) {
      return [error.name, error instanceof RangeError, error.stack.includes('    at ')] } })()`;
    expect(await (await page).run(caught)).toEqual(['RangeError', true, true]);
  });

  test('left uncaught it rejects a promise or is reported, and the app goes on', async () => {
    const { run, ask } = await page;
    expect(
      await run(`(async () => { await 0; ${LONG} text += text })().catch(({ name }) => name)`),
    ).toBe('RangeError');
    const js = `setTimeout(() => { ${LONG} text += text }), new Promise((done) => setTimeout(done, 5, 'alive'))`;
    expect(await ask({ cmd: 'eval', js })).toMatchObject({
      value: 'alive',
      errors: [expect.stringContaining('RangeError')],
    });
  });

  test("an app's own `Error.prepareStackTrace` is heard", async () => {
    const stacks = await (
      await page
    ).run(() => {
      const usual = Error.prepareStackTrace;
      Error.prepareStackTrace = ({ message }, sites) => [message, sites[0].getFunctionName()];
      const own = (function named() {
        return new Error('own').stack;
      })();
      Error.prepareStackTrace = usual;
      return [own, typeof new Error().stack];
    });
    expect(stacks).toEqual([['own', 'named'], 'string']);
  });
});
