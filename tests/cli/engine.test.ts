// The plugin's `engine`: what QuickJS lacks is refused early, and with Node all of Node works.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { launch } from '../../js/testing/src/index.ts';
import { execute, output, projectWith, ROOT, RVST, rvst, scratch } from '../support/command.ts';
import { develop } from '../support/dev.ts';

const config = (options: string) => `import { rvstPlugin } from '@rvst/vite-plugin';
  export default { plugins: [rvstPlugin(${options})] };`;

test.for([
  [`import 'node:fs';`, 'node:fs'],
  [`import { join } from 'path'; join('a');`, 'path'],
  [`import { watch } from 'chokidar'; watch('.');`, 'chokidar, and through it node:'],
])('for QuickJS, `%s` names its file and the way out', async ([code, name]) => {
  const cwd = projectWith({ 'vite.config.js': config(''), 'src/main.js': code! });
  const message = new RegExp(`src/main.js imports ${name}.*engine: 'node'`);
  expect(await rvst(['build'], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
  const { stderr, save, shows } = await develop(cwd);
  await expect.poll(stderr, { timeout: 30_000 }).toMatch(message);
  save('src/main.js', `document.body.innerHTML = '<p>mended</p>'`);
  await shows(/^paragraph "mended"/);
});

test("for QuickJS, a worker's imports are held to the same", async () => {
  const cwd = projectWith({
    'vite.config.js': config(''),
    'src/main.js': `new Worker(new URL('./work.js', import.meta.url), { type: 'module' });`,
    'src/work.js': `import 'node:fs';`,
  });
  expect(await rvst(['build'], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('src/work.js imports node:fs'),
  });
});

test("for QuickJS, a library may look for Node, and the project's tests may use it", async () => {
  const cwd = projectWith({
    'vite.config.js': config(`{ engine: 'quickjs' }`),
    'src/main.js': `import { name } from 'either'; globalThis.found = name;`,
    'src/node_modules/either/package.json': '{ "type": "module", "main": "index.js" }',
    'src/node_modules/either/index.js': `export const name = typeof process === 'object'
      ? (await import('node:os')).platform() : typeof globalThis[Symbol.for('InternalError')];`,
    'own.test.js': `import { existsSync } from 'node:fs';
      test('reads', () => expect(existsSync('dist/app.js')).toBe(true));`,
  });
  await output(RVST, ['build'], { cwd });
  const app = await launch(path.join(cwd, 'dist'));
  onTestFinished(app.close);
  // Only QuickJS has that class.
  expect(await app.evaluate('found')).toBe('function');
  const vitest = path.join(ROOT, 'node_modules/vitest/vitest.mjs');
  await output(process.execPath, [vitest, 'run', '--globals'], { cwd });
});

test.for([
  [`{ engine: 'quickjs' }`, 'function'],
  [`{ engine: 'node' }`, 'undefined'],
  ['', 'undefined'],
])('with rvstPlugin(%s), dev and every command run on one engine', async ([options, type]) => {
  // Only QuickJS has that class.
  const main = `document.body.innerHTML = '<p>' + typeof globalThis[Symbol.for('InternalError')];`;
  const cwd = projectWith({ 'vite.config.js': config(options!), 'src/main.js': main });
  await (await develop(cwd)).shows(new RegExp(type!));
  await output(RVST, ['build'], { cwd });
  expect(await output(RVST, ['ascii'], { cwd })).toContain(type);
  expect(await output(RVST, ['ascii', 'dist/app.js'], { cwd })).toContain(type);
  expect(await output(RVST, ['ascii', '--engine=node'], { cwd })).toContain('undefined');
});

const ADDON = `int napi_create_int32(void *, int, void **);
  int napi_set_named_property(void *, void *, const char *, void *);
  void *napi_register_module_v1(void *env, void *exports) {
    void *value;
    napi_create_int32(env, 42, &value);
    napi_set_named_property(env, exports, "answer", value);
    return exports;
  }`;

const MAIN = `import { execFileSync } from 'child_process';
  import { writeFileSync } from 'node:fs';
  import { argv, exit } from 'node:process';
  import { watch } from 'chokidar';
  import { answer, versions } from 'native';
  import own from './own.node';
  import { said as library } from 'library';
  const worker = new Worker(new URL('./work.js', import.meta.url), { type: 'module' });
  const { data } = await new Promise((resolve) => (worker.onmessage = resolve));
  console.error('ALSO', library, data, typeof setTimeout(() => {}));
  const watcher = watch(process.env.WATCHED);
  watcher.on('ready', () => writeFileSync(process.env.WATCHED + '/' + argv[2], ''));
  watcher.on('add', (file) => {
    if (!file.endsWith(argv[2])) return;
    const said = [execFileSync('echo', ['-n', 'child']), process.env.HOME, process.env.NODE_ENV];
    console.error('SEEN', [...said, answer, own.answer, versions, argv.slice(2)].join(' '));
    exit(0);
  });`;

test.runIf(process.platform === 'linux')(
  "with Node, its modules, packages, addons and the app's arguments work in dev, built and packaged",
  { timeout: 300_000 },
  async () => {
    const installed = (folder: string, code: string, ...needs: string[]) => ({
      [`src/node_modules/${folder}/index.js`]: code,
      [`src/node_modules/${folder}/package.json`]: JSON.stringify({
        dependencies: Object.fromEntries(needs.map((name) => [name, '*'])),
      }),
    });
    const cwd = projectWith({
      'vite.config.js': config(`{ id: 'org.example.engine', engine: 'node' }`),
      'src/main.js': MAIN,
      'src/work.js': `import { versions } from 'native'; postMessage(versions + process.env.HOME);`,
      // Its `browser` field does not replace all that it needs.
      'src/node_modules/library/package.json': '{ "browser": { "stream": false } }',
      'src/node_modules/library/index.js': `require('stream');
        require('events').setMaxListeners(20, new AbortController().signal);
        exports.said = require('child_process').execFileSync(__dirname + '/tool') +
          typeof setTimeout(() => {}).unref();`,
      ...installed(
        'native',
        `module.exports = require('./addon.node');
        module.exports.versions = require('shared') + require('helper');`,
        'shared',
        'helper',
      ),
      ...installed('shared', `module.exports = Buffer.from('a').toString();`),
      ...installed('helper', `module.exports = require('shared');`, 'shared'),
      ...installed('helper/node_modules/shared', `module.exports = global.process.platform;`),
    });
    writeFileSync(path.join(cwd, 'src/node_modules/library/tool'), '#!/bin/sh\nprintf tool', {
      mode: 0o755,
    });
    const own = path.join(cwd, 'src/own.node');
    execFileSync('cc', ['-shared', '-fPIC', '-xc', '-', '-o', own], { input: ADDON });
    writeFileSync(path.join(cwd, 'src/node_modules/native/addon.node'), readFileSync(own));
    const HOME = scratch();
    const env = { HOME, XDG_CACHE_HOME: HOME, WATCHED: scratch(), NODE_ENV: undefined };
    const expectRun = async (program: string, args: string[], mode: string, more = {}) => {
      const name = path.basename(args[0] ?? program);
      const { stderr } = await execute(program, [...args, name, '--help'], {
        cwd,
        env: { ...env, ...more },
      });
      expect(stderr).toContain(`ALSO toolobject alinux${HOME} number\n`);
      expect(stderr).toContain(`SEEN child ${HOME} ${mode} 42 42 alinux ${name},--help\n`);
    };

    await expectRun(RVST, ['dev', '--headless', '--'], 'development');
    await output(RVST, ['build'], { cwd, env });
    rmSync(path.join(cwd, 'src'), { recursive: true });
    rmSync(path.join(cwd, 'node_modules'), { recursive: true });
    await expectRun(RVST, ['run', '--terminal', '--settle=200000', '--'], 'production');
    await output(RVST, ['package', '--out', 'program'], { cwd });
    rmSync(path.join(cwd, 'dist'), { recursive: true });
    const program = path.join(cwd, 'program');
    await expectRun(program, [], 'production', { RVST_CONFIG: '{ "headless": true }' });
    const launcher = statSync(path.join(ROOT, 'js/cli/native/rvst-launcher')).size;
    const node = statSync(process.execPath).size;
    expect(statSync(program).size - launcher).toBeLessThan(node);
  },
);
