// A real window takes keys, and has the system's menu bar.
import { expect, test } from 'vitest';
import { output } from '../support/command.ts';
import { sampleApp } from '../support/windows.ts';
import { ENGINES, onWindows, RVST, said, SAY, start } from './wine.ts';

const xdotool = (...args: string[]) => output('xdotool', args);

test.for(ENGINES)('typing, the menu bar and closing work on %s', async (engine) => {
  const bundle = sampleApp({
    html: '<input>',
    script: `${SAY} const field = document.querySelector('input');
      field.focus();
      field.addEventListener('keydown', ({ key }) => key === 'Enter' && say(field.value));
      addEventListener('pagehide', () => say('hidden'));
      const submenu = [
        { label: '&Open', click: () => say('open') },
        { label: '&Save', accelerator: 'CmdOrCtrl+S', click: () => say('save') },
      ];
      __rvst.menu.setApplication([{ label: '&File', submenu }]).then(() => say('ready'));`,
  });
  const flags = [
    '--engine',
    engine,
    '--renderer',
    'cpu',
    '--data-dir',
    onWindows(`${bundle}.data`),
  ];
  const app = start([...RVST, 'run', onWindows(bundle), ...flags]);
  const lines = () => said(app.text());
  const says = (line: string) => expect.poll(() => lines().at(-1) ?? app.text()).toBe(line);
  await says('ready');
  const id = (await xdotool('search', '--sync', '--onlyvisible', '--name', '^Sample$')).trim();
  await xdotool('windowactivate', '--sync', id);
  await xdotool('type', 'Hi, you!x');
  await xdotool('key', 'BackSpace', 'Return');
  await says('Hi, you!');
  await xdotool('key', 'ctrl+s');
  await says('save');
  // The bar is the top of the X window, and the menu opens below it.
  await xdotool('mousemove', '--window', id, '15', '8', 'click', '1', 'sleep', '1', 'key', 'o');
  await says('open');
  await xdotool('key', 'alt+f', 'sleep', '1', 'key', 's');
  await says('save');
  await xdotool('key', 'alt+F4');
  await says('hidden');
  expect(await app.exited).toBe(0);
  expect(lines()).toEqual(['ready', 'Hi, you!', 'save', 'open', 'save', 'hidden']);
});
