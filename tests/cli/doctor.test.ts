// What `rvst doctor` says of the desktop's services, on a private session bus.
import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { output, RVST, scratch } from '../support/command.ts';
import { privateSession, requireTools } from '../support/display.ts';
import { startBus, startPeer } from '../support/windows.ts';

/** The report on a computer that has only these programs. */
function doctor(env: object, ...programs: string[]) {
  const PATH = scratch();
  for (const name of programs)
    symlinkSync(execFileSync('which', [name], { encoding: 'utf8' }).trim(), `${PATH}/${name}`);
  return output(process.execPath, [RVST, 'doctor'], { env: { ...privateSession(), ...env, PATH } });
}

test('with no desktop, each service is missing and has its remedy', async () => {
  const report = await doctor({ WAYLAND_DISPLAY: 'absent' });
  for (const subject of ['D-Bus', 'Dialogs', 'Notify', 'Tray', 'Secrets', 'Keys', 'Links'])
    expect(report).toMatch(new RegExp(`^note ${subject} +no .*\n +\\S`, 'm'));
});

test('the services on the bus are found, through either tool', async (context) => {
  requireTools(context, ['dbus-send', 'busctl']);
  const bus = await startBus(context);
  await startPeer(context, 'panel', bus);
  for (const tool of ['dbus-send', 'busctl']) {
    // The panel has a tray and a portal for shortcuts, and nothing else.
    expect(await doctor({ ...bus, WAYLAND_DISPLAY: 'absent' }, tool)).toMatch(
      /ok +D-Bus[^]*note Dialogs[^]*note Notify[^]*ok +Tray[^]*note Secrets[^]*ok +Keys/,
    );
  }
  expect(await doctor(bus)).toMatch(/note D-Bus +not checked/);
});
