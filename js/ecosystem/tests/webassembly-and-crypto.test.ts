import { expect, test, vi } from 'vitest';
import { openApp } from './open-app.ts';

vi.setConfig({ testTimeout: 120_000 });

const open = (name: string) => openApp(`libraries/${name}.svelte`);

test('sql.js: a database that outgrows its memory, a function in script, and an error', async () => {
  const page = await open('Sql');
  await page.until(() => $('p')?.textContent === 'FIG!,15150; no such column: colour');
  await page.click('button');
  expect(await page.run(() => $('p').textContent)).toBe('PEAR!,30000; no such column: colour');
});

test('shiki: Oniguruma colours the tokens', async () => {
  const page = await open('Shiki');
  await page.until(() => $('.shiki'));
  const tokens = await page.run(() =>
    [...$('.line').children].map((it) => `${it.textContent} ${getComputedStyle(it).color}`),
  );
  expect(tokens).toEqual([
    '{ rgb(236, 239, 244)',
    '" rgb(236, 239, 244)',
    'café rgb(143, 188, 187)',
    '" rgb(236, 239, 244)',
    ':[ rgb(236, 239, 244)',
    '12 rgb(180, 142, 173)',
    ', rgb(236, 239, 244)',
    'true rgb(129, 161, 193)',
    ']} rgb(236, 239, 244)',
  ]);
});

test('jose: a token is signed, encrypted, opened and verified', async () => {
  const page = await open('Jose');
  await page.until(() => $('p'));
  expect(await page.run(() => $('p').textContent)).toBe('5 ERR_JWS_SIGNATURE_VERIFICATION_FAILED');
});
