// One X server for the whole run, since Wine keeps to the display that it first saw.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { WINE } from '../../scripts/cross/cache.ts';

export default async function startDesktop() {
  const server = spawn('Xvfb', '-displayfd 1 -screen 0 1280x900x24 -nolisten tcp'.split(' '));
  const [number] = await once(server.stdout, 'data');
  Object.assign(process.env, WINE, { DISPLAY: `:${number}`.trim(), WAYLAND_DISPLAY: '' });
  const manager = spawn('openbox', ['--startup', 'echo ready']);
  await once(manager.stdout, 'data');
  spawnSync('wineserver', ['--persistent'], { stdio: 'ignore' });
  spawnSync('wine', ['wineboot'], { stdio: 'ignore' });
  return () => {
    spawnSync('wineserver', ['--kill']);
    manager.kill();
    server.kill();
  };
}
