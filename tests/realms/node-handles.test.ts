// What a page began through Node's modules ends with that page.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { execute, launch, projectWith, RVST, scratch } from '../support/command.ts';
import { develop } from '../support/dev.ts';

const script = (folder: string) => `
  import { spawn } from 'node:child_process';
  import { createSocket } from 'node:dgram';
  import { once } from 'node:events';
  import fs from 'node:fs';
  import { createServer } from 'node:net';
  import process from 'node:process';
  import { setInterval } from 'node:timers';
  import { Worker } from 'node:worker_threads';
  const page = (sessionStorage.page = Number(sessionStorage.page ?? 0) + 1);
  const log = () => fs.appendFileSync('${folder}/log', String(page));
  setInterval(log, 2).unref();
  fs.watch('${folder}', (_, name) => name === 'touched' && log()).unref();
  (async () => { for (;;) await fs.promises.stat('.').then(log); })();
  new Worker(\`setInterval(() => require('fs').appendFileSync('${folder}/log', '\${page}'), 2)\`, { eval: true });
  const ports = JSON.parse(sessionStorage.ports ?? '[0, 0, 0]');
  const servers = [createServer().listen(ports[0], '127.0.0.1'), createServer().listen(ports[1], '127.0.0.1').unref()];
  servers.push(createSocket('udp4').bind(ports[2], '127.0.0.1').unref());
  await Promise.all(servers.map((server) => once(server, 'listening')));
  sessionStorage.ports = JSON.stringify(servers.map((server) => server.address().port));
  const children = [false, true].map((detached) => spawn('sleep', ['60'], { detached, stdio: 'ignore' }));
  process.on('exit', () => fs.appendFileSync('${folder}/exits', String(page)));
  process.stderr.write('page ' + page + '\\n');
  globalThis.state = { page, pids: children.map(({ pid }) => pid) };`;

const WAYS = ['run', 'run with an addon', 'dev', 'dev with the engine node'];

test.for(WAYS)('a reload ends timers, servers, threads and children: %s', async (way) => {
  const folder = scratch();
  const start = () => {
    if (way === 'dev')
      return develop(
        projectWith({
          'src/main.js': '',
          'index.html': '<script type="module" src="/own.js"></script>',
          'public/own.js': script(folder),
        }),
      );
    if (way.startsWith('dev')) {
      const config = `import { rvstPlugin } from '@rvst/vite-plugin';
        export default { plugins: [rvstPlugin({ engine: 'node' })] };`;
      return develop(projectWith({ 'src/main.js': script(folder), 'vite.config.js': config }));
    }
    const more = { 'rvst.json': '{ "engine": "node" }', 'node_modules/it/it.node': '' };
    return launch([
      '--headless',
      scratch({ 'app.js': script(folder), ...(way !== 'run' && more) }),
    ]);
  };
  const { run, stderr, close } = await start();
  onTestFinished(close);
  const read = (name: string) => readFileSync(path.join(folder, name), 'utf8');
  for (const page of [1, 2, 3]) {
    await expect.poll(() => run('globalThis.state?.page'), { timeout: 60_000 }).toBe(page);
    const { pids } = await run('state');
    onTestFinished(() =>
      pids.forEach((pid: number) => existsSync(`/proc/${pid}`) && process.kill(pid)),
    );
    writeFileSync(path.join(folder, 'log'), '');
    writeFileSync(path.join(folder, 'touched'), 'now');
    await sleep(100);
    expect([...new Set(read('log'))]).toEqual([`${page}`]);
    expect(stderr()).toContain(`page ${page}\n`);
    if (page === 3) break;
    await run('location.reload()');
    await expect.poll(() => run('globalThis.state?.page'), { timeout: 60_000 }).toBe(page + 1);
    expect(pids.map((pid: number) => existsSync(`/proc/${pid}`))).toEqual([false, true]);
  }
  await close();
  expect(read('exits')).toBe('123');
});

test('closing the first window frees its port, and the app ends with the second', async () => {
  const { run, send, close, exited } = launch([
    '--headless',
    scratch({
      'app.js': `import { once } from 'node:events';
        import { createServer } from 'node:net';
        globalThis.listen = async (port) => {
          const server = createServer().listen(port, '127.0.0.1');
          return once(server, 'listening').then(() => server.address().port, ({ code }) => code);
        };`,
    }),
  ]);
  const port = await run('listen(0)');
  await run(`void open('#second')`);
  await send({ cmd: 'use_window', id: 2 });
  expect(await run(`listen(${port})`)).toBe('EADDRINUSE');
  await run('opener.close()');
  await expect.poll(() => run(`listen(${port})`), { timeout: 30_000 }).toBe(port);
  await close();
  expect(await exited).toBe(0);
});

/** It holds a lock until its thread ends, as a database's addon does. */
const ADDON = `#include <fcntl.h>
  #include <sys/file.h>
  #include <unistd.h>
  int napi_create_int32(void *, int, void **);
  int napi_set_named_property(void *, void *, const char *, void *);
  int napi_add_env_cleanup_hook(void *, void (*)(void *), void *);
  static void release(void *file) { close((long)file); }
  void *napi_register_module_v1(void *env, void *exports) {
    long file = open(LOCK, O_RDONLY);
    void *value;
    napi_create_int32(env, flock(file, LOCK_EX | LOCK_NB), &value);
    napi_set_named_property(env, exports, "status", value);
    napi_add_env_cleanup_hook(env, release, (void *)file);
    return exports;
  }`;

test("an addon has let go of the old page's lock when the new one loads it", async () => {
  const folder = scratch({
    'rvst.json': '{ "engine": "node" }',
    'node_modules/it/index.js': '',
    'app.js': `import { status } from 'it/it.node';
      sessionStorage.seen = (sessionStorage.seen ?? '') + status;`,
  });
  const flags = [`-DLOCK="${folder}/app.js"`, '-o', `${folder}/node_modules/it/it.node`];
  execFileSync('cc', ['-shared', '-fPIC', '-xc', '-', ...flags], { input: ADDON });
  const { run, close } = launch(['--headless', folder]);
  onTestFinished(close);
  for (const seen of ['00', '000']) {
    await run('location.reload()');
    await expect.poll(() => run('sessionStorage.seen'), { timeout: 30_000 }).toBe(seen);
  }
});

test('a page on a worker thread has the streams, the folder and the exit of the process', async () => {
  const folder = scratch({
    'app.js': `import process from 'node:process';
      import { execFileSync } from 'node:child_process';
      import { text } from 'node:stream/consumers';
      process.chdir('/');
      process.env.OWN = await text(process.stdin);
      process.on('exit', (status) => process.stdout.write(' exit ' + status));
      process.stdout.write(process.cwd() + execFileSync('sh', ['-c', 'echo -n $PWD$OWN']));`,
  });
  // Without the command's flags for Node, even the first page runs on such a thread.
  const args = [RVST, 'run', '--terminal', '--settle=0', folder];
  const { stdout } = await execute(process.execPath, args, { input: 'typed' });
  expect(stdout).toMatch(/\/\/typed[^]* exit 0/);
});
