// However a window is closed, the work in it is saved. Only a user who insists ends a busy app.
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, type TestContext } from 'vitest';
import { ENGINES, output, RVST, scratch } from '../support/command.ts';
import { eventually, sampleApp, startDesktop, withoutDialogPrograms } from '../support/windows.ts';

/** Longer than any wait after which the runtime gives up on its own. */
const BUSY = 'for (const end = Date.now() + 6000; Date.now() < end; );';
const STUCK = `setTimeout(() => { localStorage.kept = 'yes'; console.log('stuck'); for (;;); });`;

describe.for(ENGINES)('on %s', (engine) => {
  async function start(context: TestContext, script: string) {
    const desktop = await startDesktop(context);
    const file = `${scratch()}/notes`;
    const code = `const { fs } = __rvst, file = ${JSON.stringify(file)}; ${script}; console.log('ready')`;
    const args = ['run', '--engine', engine, '--renderer', 'cpu', sampleApp({ script: code })];
    const app = desktop.open(RVST, args, withoutDialogPrograms());
    const window = await desktop.find();
    await eventually(() => app.stderr).toContain('ready');
    const saved = () => (existsSync(file) ? readFileSync(file, 'utf8') : undefined);
    return { ...desktop, app, window, file, saved };
  }

  test('an app that refuses the close may then work for as long as it likes', async (context) => {
    const { app, window, saved } = await start(
      context,
      `addEventListener('closerequest', (event) => {
      event.preventDefault();
      setTimeout(() => { ${BUSY} fs.writeText(file, 'saved') });
    })`,
    );
    await window.close();
    await eventually(saved).toBe('saved');
    expect([app.child.exitCode, app.stderr]).toEqual([null, 'ready\n']);
  });

  test('a slow pagehide finishes, though the close button was double-clicked', async (context) => {
    const { app, window, saved } = await start(
      context,
      `onpagehide = () => { ${BUSY} fs.writeText(file, 'saved') }`,
    );
    await Promise.all([window.close(), window.close()]);
    expect([await app.exited, saved(), app.stderr]).toEqual([0, 'saved', 'ready\n']);
  });

  test('writes after an await, a slow disk and keepalive requests all finish', async (context) => {
    const bodies: string[] = [];
    const server = createServer(async (request, response) =>
      response.end(`${bodies.push(await text(request))}`),
    );
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    const url = `http://127.0.0.1:${(server.address() as any).port}/`;
    const { app, window, file, saved } = await start(
      context,
      `addEventListener('pagehide', async () => {
      navigator.sendBeacon('${url}', 'beacon');
      await fs.promises.writeText(file + '.slow', 'x');
      await new Promise((done) => setTimeout(done, 1200));
      await fs.promises.writeText(file, 'saved');
      fetch('${url}', { method: 'POST', body: 'draft', keepalive: true });
    })`,
    );
    // A pipe that is read late stands for the slow disk.
    await output('mkfifo', [`${file}.slow`]);
    await window.close();
    await sleep(5500);
    await readFile(`${file}.slow`);
    expect([await app.exited, saved(), bodies]).toEqual([0, 'saved', ['beacon', 'draft']]);
  });

  test.for(['SIGTERM', 'SIGINT', 'SIGHUP'] as const)(
    '%s gives pagehide, even during a confirm',
    async (signal, context) => {
      const { app, find, saved } = await start(
        context,
        `setTimeout(() => confirm('Sure?'), 100);
      document.title = 'Sample';
      addEventListener('closerequest', (event) => event.preventDefault());
      onpagehide = async () => (await fs.promises.exists(file), fs.writeText(file, 'saved'))`,
      );
      await find('Sample', 'dialog');
      app.child.kill(signal);
      await app.exited;
      expect([app.child.signalCode, saved()]).toEqual([signal, 'saved']);
    },
  );

  test('losing the display gives pagehide', async (context) => {
    const { app, server, saved } = await start(
      context,
      `onpagehide = () => fs.writeText(file, 'saved')`,
    );
    server.kill();
    expect([await app.exited, saved()]).toEqual([1, 'saved']);
  });

  test.for([
    `addEventListener('beforeunload', (event) => event.preventDefault())`,
    `addEventListener('beforeunload', (event) => (event.returnValue = 'unsaved'))`,
    `addEventListener('closerequest', (event) => confirm('Close without saving?') || event.preventDefault())`,
  ])('the user decides after %s', async (guard, context) => {
    const { app, window, answer, saved } = await start(
      context,
      `${guard}; onpagehide = () => fs.writeText(file, 'left')`,
    );
    await window.close();
    await answer('Sample', 'Escape');
    expect([app.child.exitCode, saved()]).toEqual([null, undefined]);
    await window.close();
    await answer('Sample', 'Return');
    expect([await app.exited, saved()]).toEqual([0, 'left']);
  });

  test.for(['asks again', 'chooses Force close'])(
    'a stuck app ends when the user %s',
    async (how, context) => {
      const { app, window, find, answer } = await start(context, STUCK);
      await eventually(() => app.stderr).toContain('stuck');
      await window.close();
      await find('Not responding', 'dialog');
      expect(app.child.exitCode).toBe(null);
      if (how === 'asks again') await answer('Not responding', 'Return').then(window.close);
      else await answer('Not responding', 'Tab', 'Return');
      expect([await app.exited, app.stderr]).toEqual([
        1,
        'ready\nstuck\nrvst: the app did not respond, and was closed\n',
      ]);
    },
  );

  test('a window that is stuck when the app quits can be forced, and the others save', async (context) => {
    const { app, answer, saved, window, xdotool } = await start(
      context,
      `if (opener) { opener.postMessage(''); for (;;); }
      onkeydown = () => open('#second');
      onmessage = () => __rvst.app.quit(0);
      onpagehide = () => fs.writeText(file, 'saved')`,
    );
    await window.activate();
    await xdotool('key', 'a');
    await answer('Not responding', 'Tab', 'Return');
    await app.exited;
    expect([saved(), app.stderr]).toEqual(['saved', expect.stringContaining('did not respond')]);
  });
});
