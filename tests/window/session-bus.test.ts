// The colour scheme and notifications, against services on a private D-Bus.
import { describe, expect, test, type TestContext } from 'vitest';
import { ENGINES } from '../support/command.ts';
import { startDisplay } from '../support/display.ts';
import { eventually, openWindow, startBus, startDesktop, startPeer } from '../support/windows.ts';

async function startSession(context: TestContext) {
  const display = await startDisplay(context);
  const env = { ...display.env, ...(await startBus(context)) };
  return { env, pixel: display.pixel, services: await startPeer(context, 'services', env) };
}

describe.for(ENGINES)('on %s', (engine) => {
  test("the page follows the desktop's colour scheme", async (context) => {
    const { env, pixel, services } = await startSession(context);
    const { run } = await openWindow(env, {
      engine,
      css: 'html { background: red } @media (prefers-color-scheme: dark) { html { background: blue } }',
      script: `globalThis.query = matchMedia('(prefers-color-scheme: dark)');
        query.onchange = ({ matches }) => log.push(matches);`,
    });
    await eventually(() => pixel(50, 50)).toEqual([0, 0, 255]);
    await services('set_scheme', 2);
    await eventually(() => pixel(50, 50)).toEqual([255, 0, 0]);
    expect(await run('log.at(-1)')).toBe(false);
  });

  test('notifications show as plain text, replace by tag, and report clicks', async (context) => {
    const { env, services } = await startSession(context);
    const { run } = await openWindow(env, {
      engine,
      manifest: { name: 'Notes' },
      script: `globalThis.show = (title, options) => {
        const notification = new Notification(title, options);
        for (const type of ['show', 'click', 'close']) notification['on' + type] = () => log.push(type + ' ' + title);
        return notification;
      };`,
    });
    const logged = () => eventually(() => run('log.at(-1)'));
    await run(
      'void show("one", { body: "<b>1 & 2</b>", tag: "t" }), void show("two", { tag: "t" })',
    );
    await logged().toBe('show two');
    await services('click', 101);
    await logged().toBe('click two');
    await services('dismiss', 101);
    await logged().toBe('close two');
    await run('show("three").close()');
    await eventually(() => services('calls')).toEqual([
      { app: 'Notes', replaces: 0, title: 'one', body: '&lt;b&gt;1 &amp; 2&lt;/b&gt;' },
      { app: 'Notes', replaces: 101, title: 'two', body: '' },
      { app: 'Notes', replaces: 0, title: 'three', body: '' },
      { closed: 103 },
    ]);
  });

  test('with no notification server, a notification gets an error', async (context) => {
    const { env } = await startDisplay(context);
    const page = await openWindow({ ...env, ...(await startBus(context)) }, { engine });
    const event =
      'new Promise((done) => (new Notification("a").onerror = ({ type }) => done(type)))';
    expect(await page.run(event)).toBe('error');
    await eventually(page.stderr).toContain('Cannot show the notification "a"');
  });
});

test('reduced motion and contrast follow the portal', async (context) => {
  const env = { ...(await startDesktop(context)).env, ...(await startBus(context)) };
  const services = await startPeer(context, 'services', env);
  const css = '@media (prefers-reduced-motion) { body { order: 1 } }';
  const script = `matchMedia('(prefers-contrast: more)').onchange = ({ matches }) => log.push(matches)`;
  const { run } = await openWindow(env, { engine: 'quickjs', css, script });
  const seen = () => eventually(() => run('[getComputedStyle(document.body).order, log]'));
  await seen().toEqual(['0', []]);
  await services('set', 'org.gnome.desktop.interface', 'enable-animations', 'b', false);
  await services('set', 'org.freedesktop.appearance', 'contrast', 'u', 1);
  await seen().toEqual(['1', [true]]);
  await services('set', 'org.gnome.desktop.interface', 'enable-animations', 'b', true);
  await seen().toEqual(['0', [true]]);
});
