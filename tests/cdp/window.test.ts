// The DevTools protocol with a real window.
import { expect, test } from 'vitest';
import { ENGINES, RVST, scratch } from '../support/command.ts';
import { addressIn, inspect, PATIENTLY } from '../support/debugging.ts';
import { startDisplay } from '../support/display.ts';

const PAGE = '<title>Debugged</title><style>html { background: red }</style>';

test.for(ENGINES)(
  'on %s an edit and an emulated size change the window',
  async (engine, context) => {
    const display = await startDisplay(context);
    const flags = ['--engine', engine, '--renderer', 'cpu', '--size', '400x300'];
    const args = ['run', scratch({ 'index.html': PAGE }), ...flags, '--remote-debugging-port', '0'];
    const app = display.open(RVST, args);
    const tools = await inspect(await addressIn(() => app.stderr));
    const shows = (x: number, color: number[]) =>
      expect.poll(() => display.pixel(x, 100), { ...PATIENTLY, interval: 200 }).toEqual(color);
    await shows(100, [255, 0, 0]);

    await tools.send('CSS.enable');
    const { styleSheetId } = (await tools.next('CSS.styleSheetAdded')).header;
    const paint = (color: string) =>
      tools.send('CSS.setStyleSheetText', { styleSheetId, text: `html { background: ${color} }` });
    await paint('lime');
    await shows(100, [0, 255, 0]);
    const metrics = { width: 600, height: 300, deviceScaleFactor: 0, mobile: false };
    await tools.send('Emulation.setDeviceMetricsOverride', metrics);
    await shows(550, [0, 255, 0]);
    await tools.send('Emulation.clearDeviceMetricsOverride');
    await expect.poll(() => tools.value('innerWidth'), PATIENTLY).toBe(400);

    if (engine === 'node') {
      await tools.send('Debugger.enable');
      void tools.ask('Runtime.evaluate', { expression: 'debugger' });
      await tools.next('Debugger.paused');
      await paint('blue');
      await shows(100, [0, 0, 255]);
    }
    // Even at a breakpoint.
    app.child.kill('SIGINT');
    await app.exited;
  },
);
