// A real window under Xvfb, driven by real X input.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, type TestContext } from 'vitest';
import { launch, NOTES, RVST, scratch } from '../support/command.ts';
import { requireGpu, startDisplay } from '../support/display.ts';
import { eventually, openWindow, startDesktop } from '../support/windows.ts';

const [RED, GREEN, BLUE, YELLOW, WHITE] = [
  [255, 0, 0],
  [0, 128, 0],
  [0, 0, 255],
  [255, 255, 0],
  [255, 255, 255],
];

const APP = {
  'app.js': `
    document.title = 'Squares';
    document.body.innerHTML = '<div id=a></div><div id=b></div><div id=c><p></p></div><div id=d></div>';
    const [a] = document.body.children;
    a.onclick = () => (a.style.background = 'green');
    onkeydown = ({ key, shiftKey }) => key === 'B' && shiftKey && (a.style.background = 'blue');`,
  'app.css': `
    div { float: left; width: 100px; height: 100px; background: red }
    #b:hover { background: yellow }
    #c { overflow: auto } #c p { margin: 100px 0 0; height: 900px; background: blue }
    #d { position: fixed; right: 0; bottom: 0; background: green }`,
};

async function openSquares(context: TestContext, args: string[], env?: object) {
  const display = await startDisplay(context);
  const app = display.open(
    RVST,
    ['run', '--size', '600x400', ...args, path.join(scratch(APP), 'app.js')],
    env,
  );
  await eventually(() => display.pixel(50, 50)).toEqual(RED);
  return { ...display, app, window: await display.xdotool('search', '--name', 'Squares') };
}

test('each notch of the wheel is one event', async (context) => {
  const { env, find, xdotool } = await startDesktop(context);
  const script = `onwheel = (event) => log.push(event.deltaY); onclick = () => log.push('end');`;
  const { run } = await openWindow(env, { script });
  await (await find()).activate();
  const window = await xdotool('getactivewindow');
  await xdotool('mousemove', '--window', window, 50, 50);
  for (const button of [5, 5, 4, 1]) await xdotool('click', button);
  await eventually(() => run('log')).toEqual([120, 120, -120, 'end']);
});

test.for([
  { args: ['--engine', 'node', '--renderer', 'cpu'] },
  { args: ['--engine', 'quickjs', '--renderer', 'cpu'] },
  { args: ['--engine', 'node', '--renderer', 'gpu'] },
  { args: ['--engine', 'node'], env: { RVST_WINDOW_THREAD: 'main' } },
])(
  'clicks, hover, the wheel, keys and resizing change the pixels with $args $env',
  async ({ args, env }, context) => {
    if (args.includes('gpu')) await requireGpu(context);
    const { xdotool, pixel, window } = await openSquares(context, args, env);
    await xdotool('mousemove', 50, 50, 'click', 1);
    await eventually(() => pixel(50, 50)).toEqual(GREEN);
    await xdotool('mousemove', 150, 50);
    await eventually(() => pixel(150, 50)).toEqual(YELLOW);
    await xdotool('mousemove', 250, 50, 'click', 5);
    await eventually(() => [pixel(150, 50), pixel(250, 90)]).toEqual([RED, BLUE]);
    await xdotool('windowfocus', '--sync', window, 'key', 'shift+b');
    await eventually(() => pixel(50, 50)).toEqual(BLUE);
    await xdotool('windowsize', window, 800, 600);
    await eventually(() => [pixel(550, 350), pixel(750, 550)]).toEqual([WHITE, GREEN]);
  },
);

test("the display's scale factor enlarges the picture and the input alike", async (context) => {
  const { xdotool, pixel } = await openSquares(context, [], { WINIT_X11_SCALE_FACTOR: '2' });
  await xdotool('mousemove', 190, 190, 'click', 1);
  await eventually(() => [pixel(199, 199), pixel(200, 199), pixel(199, 200)]).toEqual([
    GREEN,
    RED,
    WHITE,
  ]);
});

test.for(['node', 'quickjs'])(
  'on %s no thread wakes while nothing changes',
  async (engine, context) => {
    const { app } = await openSquares(context, ['--engine', engine]);
    const tasks = `/proc/${app.child.pid}/task`;
    const switches = () =>
      readdirSync(tasks)
        .map(
          (id) =>
            /^voluntary_ctxt_switches:\s*(\d+)/m.exec(
              readFileSync(`${tasks}/${id}/status`, 'utf8'),
            )![1],
        )
        .join();
    const isAsleep = async () => switches() === (await sleep(1500).then(switches));
    await eventually(isAsleep).toBe(true);
  },
);

test("the window manager's close ends the app cleanly", async (context) => {
  const display = await startDesktop(context);
  const folder = scratch({
    'app.js': `document.title = 'Closing'; addEventListener('pagehide', () => console.log('goodbye'));`,
  });
  const app = display.open(RVST, ['run', path.join(folder, 'app.js')]);
  await display.find('Closing');
  const close = () => display.xdotool('key', 'alt+F4').then(() => app.child.exitCode);
  await eventually(close).toBe(0);
  expect(app.stderr).toBe('goodbye\n');
});

test('the harness drives a real window', async (context) => {
  const display = await startDisplay(context);
  const harness = launch(['--size', '600x400', NOTES], display.env);
  onTestFinished(() => harness.close());
  await harness.send({ cmd: 'click', text: 'Save' });
  expect((await harness.send({ cmd: 'find', text: 'Sav', role: 'status' })).count).toBe(1);
  expect(await harness.send({ cmd: 'resize', width: 700, height: 300 })).toMatchObject({
    viewport_w: 700,
    viewport_h: 300,
  });
});

test('a display that goes away ends the app with a message', async (context) => {
  const { app, server } = await openSquares(context, []);
  server.kill('SIGKILL');
  expect(await app.exited).toBe(1);
  expect(app.stderr).toMatch(/display|connection/i);
});
