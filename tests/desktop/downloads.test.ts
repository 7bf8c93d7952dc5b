// Links with `download`.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { ENGINES, pageOf, scratch } from '../support/command.ts';
import { eventually } from '../support/windows.ts';
import { NO_PROXY, serve } from './servers.ts';

const script = `globalThis.save = (href, download = '') =>
  Object.assign(document.createElement('a'), { href, download }).click()`;

test.for(ENGINES)('on %s, a link saves what it leads to where the user says', async (engine) => {
  const host = await serve((request, response) => {
    const disposition = `attachment; filename="plain.txt"; filename*=UTF-8''..%2Fgr%C3%BC%C3%9Fe.txt`;
    response.writeHead(request.url === '/gone' ? 404 : 200, { 'content-disposition': disposition });
    response.end('remote');
  });
  const page = await pageOf({ engine, script, env: NO_PROXY, files: { 'a b.txt': 'own' } });
  const folder = scratch();
  const asked = async () =>
    (await page.send({ cmd: 'native_calls' })).calls.map(({ name, args }: any) => {
      return `${name} ${args[0].name ?? args[0].text}`;
    });
  for (const [content, js] of Object.entries({
    blob: `const url = URL.createObjectURL(new Blob(['blob'], { type: 'text/csv' }));
      save(url, 'table'); URL.revokeObjectURL(url)`,
    own: `save('a b.txt')`,
    remote: `save('http://${host}/file', 'overruled')`,
  })) {
    const file = path.join(folder, content);
    await page.send({ cmd: 'answer_dialog', answer: file });
    await page.run(js);
    await eventually(() => existsSync(file) && readFileSync(file, 'utf8')).toBe(content);
  }
  await page.run(`save('data:text/plain,cancelled')`);
  await eventually(asked).toHaveLength(4);
  await page.run(`save('http://${host}/gone')`);
  await eventually(asked).toEqual([
    'saveDialog table.csv',
    'saveDialog a b.txt',
    'saveDialog _grüße.txt',
    'saveDialog download.txt',
    `messageDialog The download failed: http://${host}/gone answered with 404`,
  ]);
  expect(readdirSync(folder)).toEqual(['blob', 'own', 'remote']);
  expect(await page.run('location.pathname')).toBe('/');
});
