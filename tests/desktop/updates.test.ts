// `updater`, in programs that are really packaged, against a server on loopback.
import { spawn } from 'node:child_process';
import {
  createHash,
  createPrivateKey,
  createPublicKey,
  generateKeyPairSync,
  sign,
} from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { afterAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { folderWith } from '../../js/bridge/tests/support/index.ts';
import { ENGINES, launch, output, RVST, rvst, scratch } from '../support/command.ts';
import { privateSession, requireTools, startDisplay } from '../support/display.ts';
import { eventually, sampleApp } from '../support/windows.ts';
import { makeIdentity, serve } from './servers.ts';

const id = 'org.example.sample';
const platform = `linux-${process.arch}`;
/** The key of the stored sample, whose seed is 32 sevens. */
const key = createPrivateKey({
  key: Buffer.from(`302e020100300506032b657004220420${'07'.repeat(32)}`, 'hex'),
  format: 'der',
  type: 'pkcs8',
});
const publicKey = createPublicKey(key)
  .export({ format: 'der', type: 'spki' })
  .subarray(-32)
  .toString('base64');
const SAMPLE = fs.readFileSync(new URL('samples/update-manifest-1.json', import.meta.url), 'utf8');
const NEW = 'the new program\n';

type Answer = string | Buffer | ((response: ServerResponse) => void);
let served: Record<string, Answer> = {};
let requests: string[] = [];
const server = createServer(({ url }, response) => {
  requests.push(url!);
  const answer = served[url!];
  if (typeof answer === 'function') answer(response);
  else response.writeHead(answer === undefined ? 404 : 200).end(answer);
});
await once(server.listen(0, '127.0.0.1'), 'listening');
const updates = {
  url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/updates.json`,
  publicKey,
};
const packages = folderWith({});
beforeEach(() => void ([served, requests] = [{}, []]));
afterAll(() => {
  server.close().closeAllConnections();
  fs.rmSync(packages, { recursive: true });
});

const hashOf = (bytes: string | Buffer) => createHash('sha256').update(bytes).digest('hex');
const redirect =
  (location: string): Answer =>
  (response) =>
    response.writeHead(302, { location }).end();

function manifestOf(changes: object = {}, signer = key) {
  const file = { url: 'new', size: NEW.length, sha256: hashOf(NEW) };
  const release = JSON.stringify({
    id,
    platform,
    version: '2.0.0',
    notes: '',
    ...file,
    ...changes,
  });
  const signature = sign(null, Buffer.from(`rvst-update-1\n${release}`), signer).toString('base64');
  return JSON.stringify({ format: 1, platforms: { [platform]: { release, signature } } });
}

const script = `const { app, updater } = __rvst;
  const say = (...line) => console.log(JSON.stringify(line));
  (async () => {
    const update = await updater.check();
    if (!update) return say('current', app.version, app.env('RVST_LAUNCHER') ?? null, ...app.args);
    const steps = [];
    await update.install({ onProgress: ({ loaded, total }) => steps.push(loaded / total) });
    const rises = steps.every((step, at) => at === 0 || step > steps[at - 1]);
    say('installed', update.version, update.notes, rises && steps.at(-1));
    return app.args.length > 0;
  })().catch(({ code }) => say(code)).then((again) => (again ? app.relaunch() : app.quit()));`;

/** Each is made once, since that is slow. */
async function packaged(engine: string, version: string, more: object = {}) {
  const program = path.join(packages, [engine, version, ...Object.keys(more)].join('-'));
  if (fs.existsSync(program)) return program;
  const app = sampleApp({ script, manifest: { version, updates, ...more } });
  await output(RVST, ['package', app, '--engine', engine, '--out', program]);
  return program;
}

const linesOf = (text: string) =>
  text
    .split('\n')
    .filter((line) => line.startsWith('['))
    .map((line) => JSON.parse(line));

/** Version 1.0.0, in a folder of its own. */
async function installed(engine = 'quickjs', more: object = {}) {
  const [folder, original] = [scratch(), await packaged(engine, '1.0.0', more)];
  const program = path.join(folder, 'my app');
  fs.copyFileSync(original, program);
  const env = { ...privateSession(), RVST_CONFIG: '{"headless":true}' };
  function start(before = '', uid?: number) {
    const child = spawn('/bin/sh', ['-c', `${before} exec "$0"`, program], { env, uid });
    onTestFinished(() => void child.kill('SIGKILL'));
    let text = '';
    child.stderr.on('data', (chunk) => (text += chunk));
    return { child, said: once(child, 'close').then(() => linesOf(text).flat()) };
  }
  const isAsBefore = () => fs.readFileSync(program).equals(fs.readFileSync(original));
  return { folder, program, start, isAsBefore, files: () => fs.readdirSync(folder) };
}

async function publish(program: string) {
  const out = scratch();
  const RVST_UPDATE_KEY = key.export({ format: 'pem', type: 'pkcs8' });
  await output(RVST, ['release', 'sign', program, '--out', out, '--notes', 'Café <b>'], {
    env: { RVST_UPDATE_KEY },
  });
  for (const name of fs.readdirSync(out))
    served[`/${name}`] = fs.readFileSync(path.join(out, name));
}

describe.for(ENGINES)('on %s', (engine) => {
  function open(manifest: object = { version: '1.0.0', updates }) {
    const page = launch(['--headless', '--engine', engine, sampleApp({ manifest })]);
    onTestFinished(() => void page.child.kill('SIGKILL'));
    const check = () =>
      page.run('__rvst.updater.check().then((it) => it && it.version, (it) => it.code)');
    return { page, check };
  }

  test('only what the key has signed, for this app and platform, and newer, is offered', async () => {
    const { check } = open();
    const INVALID = 'ERR_UPDATE_INVALID';
    const cases: [string, Answer | undefined, string | null][] = [
      ['newer', manifestOf(), '2.0.0'],
      ['newer by number', manifestOf({ version: '1.0.10-beta.1' }), '1.0.10-beta.1'],
      ['as an editor saves it', `\uFEFF${SAMPLE.replaceAll('\n', '\r\n')}`, '2.0.0'],
      ['redirected', redirect('/elsewhere'), '3.0.0'],
      ['the same', manifestOf({ version: '1.0.0+later' }), null],
      ['older', manifestOf({ version: '0.10.0' }), null],
      ['its own prerelease', manifestOf({ version: '1.0.0-rc.1' }), null],
      ['for others alone', manifestOf().replace(`"${platform}":`, '"win32-x64":'), null],
      ['tampered', manifestOf().replace('2.0.0', '2.0.1'), INVALID],
      ['another key', manifestOf({}, generateKeyPairSync('ed25519').privateKey), INVALID],
      ['another app', manifestOf({ id: 'org.example.other' }), INVALID],
      ['another platform', manifestOf({ platform: 'win32-x64' }), INVALID],
      ['another format', manifestOf().replace('"format":1', '"format":2'), INVALID],
      ['no version', manifestOf({ version: 'two' }), INVALID],
      ['a web page', '<!doctype html>', INVALID],
      ['too large', manifestOf() + ' '.repeat(4 << 20), INVALID],
      ['missing', undefined, 'ERR_UPDATE_NETWORK'],
    ];
    for (const [name, answer, expected] of cases) {
      served = { '/updates.json': answer!, '/elsewhere': manifestOf({ version: '3.0.0' }) };
      expect([name, await check()]).toEqual([name, expected]);
    }
  });

  test('an app that is not packaged replaces nothing', async () => {
    served = { '/updates.json': manifestOf(), '/new': NEW };
    const { page } = open();
    const code = await page.run(
      '__rvst.updater.check().then((it) => it.install()).catch((it) => it.code)',
    );
    expect([code, requests]).toEqual(['ERR_UPDATE_NOT_PACKAGED', ['/updates.json']]);
    expect(JSON.stringify(await page.send({ cmd: 'native_calls' }))).toContain(
      '{"name":"installUpdate","args":["2.0.0"]}',
    );
  });

  test('a packaged app updates itself, and relaunches as the new version', async (context) => {
    const display = await startDisplay(context);
    const { program, files } = await installed(engine);
    await publish(await packaged(engine, '2.0.0'));
    const link = path.join(scratch(), 'link');
    fs.symlinkSync(program, link);
    const app = display.open(link, ['--flag', 'a b'], { RVST_CONFIG: '{"renderer":"cpu"}' });
    expect(await app.exited, app.stderr).toBe(0);
    expect(linesOf(app.stderr)).toEqual([
      ['installed', '2.0.0', 'Café <b>', 1],
      ['current', '2.0.0', null, '--flag', 'a b'],
    ]);
    expect(files()).toEqual(['my app']);
  }, 400_000);

  test('an instance puts no older version over one that another has installed', async () => {
    const { program, start } = await installed(engine);
    const newest = await packaged(engine, '2.0.0');
    served['/new'] = NEW;
    served['/updates.json'] = (response) => {
      fs.rmSync(program);
      fs.linkSync(newest, program);
      response.end(manifestOf({ version: '1.5.0' }));
    };
    expect(await start().said).toEqual(['installed', '1.5.0', '', 1]);
    expect(fs.statSync(program).ino).toBe(fs.statSync(newest).ino);
  }, 400_000);
});

test('HTTPS needs a trusted server, and never leads on to plain HTTP', async (context) => {
  requireTools(context, ['openssl']);
  const { authority, stranger, ...identity } = makeIdentity();
  const host = await serve(({ url }, response) => {
    if (url === '/plain') response.writeHead(302, { location: updates.url }).end();
    else response.end(manifestOf());
  }, identity);
  served['/updates.json'] = manifestOf();
  for (const [name, SSL_CERT_FILE, words] of [
    ['updates.json', authority, '2.0.0'],
    ['updates.json', stranger, 'certificate'],
    ['plain', authority, 'never follows HTTPS'],
  ]) {
    const manifest = { version: '1.0.0', updates: { publicKey, url: `https://${host}/${name}` } };
    const page = launch(['--headless', sampleApp({ manifest })], {
      SSL_CERT_FILE,
      SSL_CERT_DIR: undefined,
    });
    onTestFinished(() => void page.child.kill('SIGKILL'));
    expect(
      await page.run('__rvst.updater.check().then((it) => it.version, (it) => it.message)'),
    ).toContain(words);
  }
  expect(requests).toEqual([]);
});

test('wrong options are named', async () => {
  for (const [manifest, words] of [
    [{ version: '1.0.0' }, 'needs `updates`'],
    [{ version: '1.0', updates }, 'like 1.2.3'],
    [{ version: '1.0.0', updates: { ...updates, publicKey: 'abcd' } }, 'publicKey'],
  ] as const) {
    const page = launch(['--headless', sampleApp({ manifest })]);
    onTestFinished(() => void page.child.kill('SIGKILL'));
    expect(await page.run('__rvst.updater.check().catch((it) => [it.code, it.message])')).toEqual([
      'ERR_UPDATE_CONFIG',
      expect.stringContaining(words),
    ]);
  }
});

test('a manifest of format 1 installs', async () => {
  served = { '/updates.json': SAMPLE, '/sample-2.0.0': NEW };
  const { program, start } = await installed();
  fs.chmodSync(program, 0o750);
  expect(await start().said).toEqual(['installed', '2.0.0', 'Café\n"quoted"', 1]);
  expect([fs.readFileSync(program, 'utf8'), fs.statSync(program).mode & 0o777]).toEqual([
    NEW,
    0o750,
  ]);
});

test('a download that is wrong, cut or cannot be written leaves the app as it was', async () => {
  const { start, files, isAsBefore } = await installed();
  const cut: Answer = (response) =>
    response
      .writeHead(200, { 'content-length': NEW.length })
      .write('the', () => response.destroy());
  const large = Buffer.alloc(4 << 20);
  const cases: [string, object, Answer | undefined, string, string?][] = [
    ['tampered', {}, NEW.toUpperCase(), 'ERR_UPDATE_INVALID'],
    ['endless', {}, (response) => response.write(NEW + NEW), 'ERR_UPDATE_INVALID'],
    ['huge', { size: 2 ** 40 }, NEW, 'ERR_UPDATE_INVALID'],
    ['cut', {}, cut, 'ERR_UPDATE_NETWORK'],
    ['short', {}, 'the', 'ERR_UPDATE_NETWORK'],
    ['missing', {}, undefined, 'ERR_UPDATE_NETWORK'],
    [
      'no room',
      { size: large.length, sha256: hashOf(large) },
      large,
      'EFBIG',
      `trap '' XFSZ; ulimit -f 2048;`,
    ],
  ];
  for (const [name, changes, answer, code, before] of cases) {
    served = { '/updates.json': manifestOf(changes), '/new': answer! };
    expect([name, await start(before).said, files(), isAsBefore()]).toEqual([
      name,
      [code],
      ['my app'],
      true,
    ]);
  }
});

test('a kill in the middle of a download leaves a working app, which tidies up', async () => {
  const { folder, start, files } = await installed();
  served = { '/updates.json': manifestOf(), '/new': (response) => response.write('the') };
  const { child, said } = start();
  await eventually(() =>
    fs.readFileSync(path.join(folder, '.rvst-update-my app.part'), 'utf8'),
  ).toBe('the');
  served['/updates.json'] = manifestOf({ version: '1.0.0' });
  // Another instance leaves a download that is under way alone.
  await start().said;
  child.kill('SIGKILL');
  expect([await said, files().length]).toEqual([[], 3]);
  expect([await start().said, files()]).toEqual([['current', '1.0.0', null], ['my app']]);
});

test('instances that install at once take turns', async () => {
  const { start, files } = await installed();
  await publish(await packaged('quickjs', '2.0.0'));
  const [manifest, waiting] = [served['/updates.json'], [] as ServerResponse[]];
  served['/updates.json'] = (response) => {
    if (waiting.push(response) >= 3)
      waiting.filter((it) => !it.writableEnded).forEach((it) => it.end(manifest));
  };
  const outcomes = await Promise.all([start().said, start().said, start().said]);
  expect(outcomes).toEqual(Array(3).fill(['installed', '2.0.0', 'Café <b>', 1]));
  expect(requests.filter((url) => url !== '/updates.json')).toHaveLength(1);
  expect([await start().said, files()]).toEqual([['current', '2.0.0', null], ['my app']]);
});

test("a copy that is not the user's to replace is told of the update, and stays", async () => {
  served = { '/updates.json': manifestOf(), '/new': NEW };
  const owned = await installed('quickjs', { packageManager: 'deb' });
  expect([await owned.start().said, owned.isAsBefore()]).toEqual([['ERR_UPDATE_MANAGED'], true]);
  const locked = await installed();
  fs.chmodSync(locked.folder, 0o555);
  const said = await locked.start('', process.getuid!() === 0 ? 65534 : undefined).said;
  fs.chmodSync(locked.folder, 0o700);
  expect([said, locked.isAsBefore()]).toEqual([['ERR_UPDATE_MANAGED'], true]);
  expect(requests).toEqual(['/updates.json', '/updates.json']);
});

describe('rvst release', () => {
  test('keygen writes a private key once, which no package takes', async () => {
    const [env, app] = [{ HOME: scratch() }, sampleApp({})];
    const printed = (await output(RVST, ['release', 'keygen'], { env })).trim();
    const file = path.join(env.HOME, '.rvst/update-key.pem');
    const pem = fs.readFileSync(file, 'utf8');
    expect(
      createPublicKey(pem).export({ format: 'der', type: 'spki' }).subarray(-32).toString('base64'),
    ).toBe(printed);
    expect(fs.statSync(file).mode & 0o777).toBe(0o600);
    expect(await rvst(['release', 'keygen'], { env })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(printed),
    });
    expect(fs.readFileSync(file, 'utf8')).toBe(pem);
    fs.copyFileSync(file, path.join(app, '../harmless.txt'));
    expect(await rvst(['package', app], { cwd: scratch() })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('harmless.txt looks like a key'),
    });
  });

  test('sign keeps the other platforms, and reads files as editors save them', async () => {
    const pem = `\uFEFF${key.export({ format: 'pem', type: 'pkcs8' })}`.replaceAll('\n', '\r\n');
    const cwd = scratch({
      key: pem,
      notes: '\uFEFFa\r\nb',
      'release/updates/updates.json': SAMPLE,
    });
    const program = await packaged('quickjs', '1.0.0');
    const flags = ['--key', 'key', '--notes-file', 'notes', '--base-url', 'https://example.com/v1'];
    const [copy, manifest] = (
      await output(RVST, ['release', 'sign', program, ...flags], { cwd })
    ).split('\n');
    const { platforms } = JSON.parse(fs.readFileSync(manifest, 'utf8'));
    expect(platforms['win32-x64']).toEqual(JSON.parse(SAMPLE).platforms['win32-x64']);
    expect(JSON.parse(platforms[platform].release)).toEqual({
      ...{
        id,
        platform,
        version: '1.0.0',
        notes: 'a\nb',
        url: `https://example.com/v1/${path.basename(copy)}`,
      },
      ...{ size: fs.statSync(copy).size, sha256: hashOf(fs.readFileSync(program)) },
    });
  });

  test("sign reads the platform from each system's kind of program", async () => {
    const linux = fs.readFileSync(await packaged('quickjs', '1.0.0'));
    const end = linux.lastIndexOf('rvst-payload-end') - 8;
    const payload = linux.subarray(end - Number(linux.readBigUInt64LE(end)), end + 24);
    const pe = Buffer.from(`${'4d5a'.padEnd(0x3c * 2, '0')}40000000504500006486`, 'hex');
    const cwd = scratch({
      key: key.export({ format: 'pem', type: 'pkcs8' }),
      'a.exe': Buffer.concat([pe, payload]),
      'A.app/Contents/MacOS/a': Buffer.from('cffaedfe0c0000010000000002000000', 'hex'),
      'A.app/Contents/Resources/app.rvst': payload,
    });
    await output('tar', ['czf', 'a.tar.gz', 'A.app'], { cwd });
    await output(RVST, ['release', 'sign', 'a.exe', 'a.tar.gz', '--key', 'key', '--out', 'out'], {
      cwd,
    });
    expect(fs.readdirSync(path.join(cwd, 'out'))).toEqual([
      `${id}-1.0.0-darwin-arm64.tar.gz`,
      `${id}-1.0.0-win32-x64.exe`,
      'updates.json',
    ]);
  });

  test('sign refuses what would strand an app, and writes nothing', async () => {
    const cwd = scratch({
      key: key.export({ format: 'pem', type: 'pkcs8' }),
      other: generateKeyPairSync('ed25519').privateKey.export({ format: 'pem', type: 'pkcs8' }),
      'taken/updates.json': '{ "mine": true }',
    });
    const program = await packaged('quickjs', '1.0.0');
    for (const [args, words] of [
      [[program, '--key', 'other'], '--change-key'],
      [[program, '--key', 'taken/updates.json'], 'not an Ed25519 private key'],
      [[program, program], 'the same platform'],
      [[program, '--out', 'taken'], 'not an update manifest'],
      [[program, '--base-url', 'http://example.com'], 'https address'],
      [[await packaged('quickjs', '1.0.0', { packageManager: 'deb' })], 'package manager'],
      [['key'], 'is no update'],
      [['missing'], 'cannot read missing'],
    ] as const) {
      const { status, stderr } = await rvst(['release', 'sign', '--key', 'key', ...args], { cwd });
      expect([status === 0, stderr]).toEqual([false, expect.stringContaining(words)]);
    }
    expect(fs.readdirSync(cwd, { recursive: true }).sort()).toEqual([
      'key',
      'other',
      'taken',
      'taken/updates.json',
    ]);
    await output(RVST, ['release', 'sign', program, '--key', 'other', '--change-key'], { cwd });
  });
});
