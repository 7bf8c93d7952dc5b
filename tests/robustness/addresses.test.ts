// What an address can reach, and what its failure gives away.
import { symlinkSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { harnessOf } from '../../js/bridge/tests/support/index.ts';
import { ENGINES, launch, projectWith, scratch } from '../support/command.ts';

const answersTo = (addresses: string[]) =>
  Promise.all(
    addresses.map(async (address) => {
      const response = await fetch(address);
      return response.ok ? response.text() : `${response.status} ${await response.text()}`;
    }),
  );

test.for([...ENGINES, 'sandbox'])(
  '%s serves no hidden file, and tells nothing of other files',
  async (engine) => {
    const root = scratch({
      'out/there': 'secret',
      '.dotted/app.js': '',
      '.dotted/.env': 'secret',
      '.dotted/a/.git/config': 'secret',
      '.dotted/.well-known/.key': 'secret',
      '.dotted/.well-known/open': 'open',
    });
    symlinkSync('.env', `${root}/.dotted/alias`);
    symlinkSync('../out', `${root}/.dotted/link`);
    const page = launch(['--headless', '--engine', engine, `${root}/.dotted`]);
    onTestFinished(page.close);
    const hidden = ['.env', '%2eenv', 'a/..%2f.env', 'a/.git/config', '.well-known/.key', 'alias'];
    expect(await page.run(answersTo, [...hidden, '.well-known/open'])).toEqual([
      ...hidden.map(() => expect.stringMatching(/^404 /)),
      'open',
    ]);
    for (const way of [
      `/${encodeURIComponent(`${root}/out/`)}`,
      '/..%2fout/',
      '/link/',
      `/@fs${root}/out/`,
    ]) {
      const [there, absent] = await page.run(answersTo, [`${way}there`, `${way}absent`]);
      expect([there, absent]).toEqual([
        absent.replace('absent', 'there'),
        expect.stringMatching(/^404 /),
      ]);
    }
  },
);

test('`rvst dev` serves no secret of the project, to fetch or to import', async () => {
  const cwd = projectWith({
    'index.html': '<script type="module" src="/main.js"></script>',
    'main.js': 'globalThis.load = (name) => import(/* @vite-ignore */ name);',
    '.env': 'secret',
    '.npmrc': 'secret',
    'tls/server.key': 'secret',
    'deploy/id_ed25519': 'secret',
    'AuthKey.p8': 'secret',
    'public/ca.pem': 'open',
    'notes.txt': 'open',
  });
  const app = harnessOf(['dev', '--harness', '--headless'], {
    cwd,
    env: { NODE_ENV: undefined, VITEST: undefined },
  });
  onTestFinished(app.close);
  const secrets = ['/.env', '/.npmrc', `/@fs${cwd}/.env`, '/tls/server.key'];
  const keys = ['/deploy/id_ed25519', '/AuthKey.p8', '/AuthKey.p8?raw', '/AuthKey.p8?import&raw'];
  expect(await app.run(answersTo, keys)).toEqual(keys.map(() => expect.stringMatching(/^404 /)));
  expect(await app.run(answersTo, [...secrets, '/ca.pem', `/@fs${cwd}/notes.txt`])).toEqual([
    ...secrets.map(() => expect.stringMatching(/^404 /)),
    'open',
    'open',
  ]);
  const imported = await app.run(
    (names: string[]) =>
      Promise.all(
        names.map((name) =>
          load(`${name}?raw`).then(
            (it) => it.default,
            () => null,
          ),
        ),
      ),
    [...secrets, '/notes.txt'],
  );
  expect(imported).toEqual([...secrets.map(() => null), 'open']);
});
