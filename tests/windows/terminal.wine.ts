// Terminal apps draw in a Windows console, and take its keys.
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratch } from '../support/command.ts';
import { openTerminal } from '../support/terminal.ts';
import { sampleApp } from '../support/windows.ts';
import { ENGINES, onWindows, RVST, wine } from './wine.ts';

const echo = () =>
  sampleApp({
    html: '<p>waiting</p>',
    script: `addEventListener('keydown', ({ key }) => {
      if (key === 'q') close();
      else document.querySelector('p').textContent = 'pressed-' + key;
    });`,
  });

async function expectToEcho(command: string[]) {
  const terminal = openTerminal('wine', command, { columns: 200 });
  await terminal.shows('waiting');
  terminal.type('x');
  await terminal.shows('pressed-x');
  terminal.type('q');
  expect(await terminal.exited).toBe(0);
}

describe.for(ENGINES)('on %s', (engine) => {
  const flags = ['--terminal', '--engine', engine];

  test('a terminal app draws and takes keys', () =>
    expectToEcho([...RVST, 'run', onWindows(echo()), ...flags]));

  test('so does its package', async () => {
    const program = onWindows(path.join(scratch(), 'echo.exe'));
    await wine([...RVST, 'package', onWindows(echo()), ...flags, '--out', program]);
    await expectToEcho([program]);
  });
});
