// A private X server, with real input and a way to read its pixels.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished, type TestContext } from 'vitest';
import { output, rvst, scratch } from './command.ts';

const TOOLS = ['Xvfb', 'xdotool', 'xwd'];

/** Leaves the test out, visibly, for want of something. In CI that is a failure. */
export function leaveOut(context: TestContext, wanted: string): never {
  if (process.env.RVST_REQUIRE_ALL) throw new Error(`this test needs ${wanted}`);
  return context.skip(`needs ${wanted}`);
}

export function requireTools(context: TestContext, tools: string[]): void {
  const missing = tools.filter((tool) => spawnSync('which', [tool]).status !== 0);
  if (missing.length > 0) leaveOut(context, missing.join(', '));
}

export async function requireGpu(context: TestContext): Promise<void> {
  if (
    (await rvst(['doctor'], { env: { DBUS_SESSION_BUS_ADDRESS: '' } })).stdout.includes(
      'no GPU adapter',
    )
  )
    leaveOut(context, 'a Vulkan adapter');
}

/** Keeps a program away from the user's own desktop and data. */
export function privateSession() {
  const home = scratch();
  return {
    HOME: home,
    XDG_RUNTIME_DIR: home,
    XDG_DATA_HOME: `${home}/data`,
    XDG_CONFIG_HOME: `${home}/config`,
    XDG_CACHE_HOME: `${home}/cache`,
    DBUS_SESSION_BUS_ADDRESS: '',
    AT_SPI_BUS_ADDRESS: undefined,
    DISPLAY: '',
    WAYLAND_DISPLAY: '',
    XMODIFIERS: '',
    LC_ALL: 'C.UTF-8',
  };
}

export async function startDisplay(context: TestContext) {
  requireTools(context, TOOLS);
  const server = spawn('Xvfb', [
    '-displayfd',
    '1',
    '-screen',
    '0',
    '1280x900x24',
    '-nolisten',
    'tcp',
    '-noreset',
  ]);
  onTestFinished(() => void server.kill());
  const env = {
    ...privateSession(),
    DISPLAY: `:${`${(await once(server.stdout, 'data'))[0]}`.trim()}`,
  };

  return {
    env,
    server,
    xdotool: async (...args: (string | number)[]) =>
      (await output('xdotool', args.map(String), { env })).trim(),
    /** The colour of one pixel of the screen. */
    pixel(x: number, y: number): number[] {
      const dump = spawnSync('xwd', ['-root', '-silent'], {
        env: { ...process.env, ...env },
        maxBuffer: 1 << 26,
      }).stdout;
      const [header, stride, colours] = [0, 48, 76].map((at) => dump.readUInt32BE(at));
      const start = header + colours * 12 + y * stride + x * 4;
      return [...dump.subarray(start, start + 3)].reverse();
    },
    /** Starts a program on this display, and ends it with the test. */
    open(program: string, args: string[], more: object = {}) {
      const child = spawn(program, args, { env: { ...process.env, ...env, ...more } });
      const app = {
        child,
        stderr: '',
        exited: once(child, 'close').then(([status]) => status as number),
      };
      child.stderr.on('data', (chunk) => (app.stderr += chunk));
      onTestFinished(() => void child.kill('SIGKILL'));
      return app;
    },
  };
}
