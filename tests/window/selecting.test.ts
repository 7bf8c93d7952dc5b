// Selects with a real pointer, which can be held still.
import { test } from 'vitest';
import { ENGINES } from '../support/command.ts';
import { eventually, openWindow, startDesktop } from '../support/windows.ts';

test.for(ENGINES)(
  'a selection held past an edge keeps scrolling, on %s',
  async (engine, context) => {
    const { env, find, xdotool } = await startDesktop(context);
    const lines = Array.from({ length: 20 }, (_, index) => `<div>line ${index}</div>`).join('');
    const { run } = await openWindow(env, {
      engine,
      html: `<main contenteditable>${lines}</main>`,
      css: 'main { height: 60px; line-height: 20px; overflow: auto }',
    });
    const window = await find();
    await window.pointAt(15, 15);
    await xdotool('mousedown', 1);
    await eventually(() => run('document.activeElement.localName')).toBe('main');
    await window.pointAt(200, 110);
    await eventually(() => run('getSelection().focusNode.data')).toBe('line 19');
    await eventually(() => run('document.activeElement.scrollTop')).toBe(340);
    await xdotool('mouseup', 1);
  },
);
