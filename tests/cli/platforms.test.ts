// Packages for Windows and macOS, made from stand-in binaries. They are read back, and not run.
import { JSDOM } from 'jsdom';
import { spawnSync } from 'node:child_process';
import {
  appendFileSync,
  chmodSync,
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { PNG } from 'pngjs';
import { NtExecutable, NtExecutableResource, Resource } from 'resedit';
import { expect, test, vi } from 'vitest';
import { nsisScript } from '../../js/cli/src/packaging/nsis.ts';
import { execute, output, ROOT, RVST, rvst, scratch } from '../support/command.ts';
import { NAME, pack, programFor, project } from '../support/packages.ts';

vi.setConfig({ testTimeout: 120_000 });

const WINDOWS = ['--target', 'win32-x64'];
const MAC = ['--target', 'darwin-arm64'];
/** It holds this build's stamp, as an app's own Rust program does. */
const ADDON = path.join(ROOT, `js/cli/native/rvst.linux-${process.arch}-gnu.node`);
const isLinux = process.platform === 'linux';
const hasNsis =
  (isLinux && !!process.env.RVST_REQUIRE_ALL) || !spawnSync('makensis', ['-VERSION']).error;
const xml = (text: string) => new JSDOM(text, { contentType: 'text/xml' }).window.document;

/** Notes what it is given, and marks a file. */
const HOOK = {
  'sign & co.mjs': `import { appendFileSync, statSync } from 'node:fs'; import path from 'node:path';
    const file = process.argv[2];
    appendFileSync('signed', process.env.RVST_TARGET + ' ' + path.basename(file) + '\\n');
    const ending = statSync(file).isDirectory() ? '/Contents/seal' : file.endsWith('.gz') ? '.sig' : '';
    appendFileSync(file + ending, 'SIGNED');`,
};
const SIGN = ['--sign', 'sign & co.mjs'];

test.runIf(isLinux)(
  'a Windows program has its icon, version, manifest, licences and app',
  async () => {
    const cwd = project();
    const program = await pack(cwd, ...WINDOWS, '--terminal');
    expect(program).toBe(path.join(cwd, 'release/win32-x64/com.example.notes.exe'));
    const bytes = readFileSync(program);
    const image = NtExecutable.from(bytes);
    const { entries } = NtExecutableResource.from(image);

    const [version] = Resource.VersionInfo.fromEntries(entries);
    expect(version.getStringValues({ lang: 1033, codepage: 1200 })).toMatchObject({
      ProductName: NAME,
      ProductVersion: '1.2.3-beta.1',
      CompanyName: 'Example Ltd',
    });
    expect(version.fixedInfo).toMatchObject({ fileVersionMS: 0x10002, fileVersionLS: 0x30000 });

    const ofType = (type: number) =>
      entries.filter((each) => each.type === type).map(({ bin }) => Buffer.from(bin));
    const icons = ofType(3).map((each) => PNG.sync.read(each));
    expect(icons.map(({ width }) => width)).toEqual([16, 32, 48, 256]);
    expect(Resource.IconGroupEntry.fromEntries(entries)[0].icons).toHaveLength(4);
    const at = (x: number, y: number) => [
      ...icons[0].data.subarray((y * 16 + x) * 4).subarray(0, 4),
    ];
    expect([at(0, 0)[3], at(0, 8), at(15, 8)]).toEqual([0, [255, 0, 0, 255], [0, 0, 255, 255]]);

    const manifest = xml(ofType(24)[0].toString());
    expect(manifest.querySelector('requestedExecutionLevel')!.getAttribute('level')).toBe(
      'asInvoker',
    );
    expect(image.newHeader.optionalHeader.subsystem).toBe(3);
    expect(bytes.includes('The licences for win32-x64')).toBe(true);
    expect(bytes.subarray(-16).toString()).toBe('rvst-payload-end');
  },
);

test.runIf(isLinux && hasNsis)(
  'NSIS compiles the installer, and every program is signed',
  async () => {
    const cwd = project({ locales: ['en'] }, HOOK);
    const installer = await pack(cwd, ...WINDOWS, '--format', 'nsis', ...SIGN);
    const name = 'com.example.notes-1.2.3-beta.1-setup.exe';
    expect(readdirSync(path.dirname(installer))).toEqual([name]);
    expect(readFileSync(`${cwd}/signed`, 'utf8')).toBe(
      `win32-x64 com.example.notes.exe\nwin32-x64 uninstall.exe\nwin32-x64 ${name}\n`,
    );
    const bytes = readFileSync(installer);
    const { entries } = NtExecutableResource.from(NtExecutable.from(bytes));
    const manifest = Buffer.from(entries.find(({ type }) => type === 24)!.bin).toString();
    expect(manifest).toContain('level="asInvoker"');
    expect([bytes.includes('NullsoftInst'), bytes.subarray(-6).toString()]).toEqual([
      true,
      'SIGNED',
    ]);
  },
);

test.runIf(isLinux)(
  'a bundle keeps its program untouched, and declares what it opens',
  async () => {
    const cwd = project({}, HOOK);
    const bundle = await pack(cwd, ...MAC, '--format', 'app', '--out', 'Notes', ...SIGN);
    const read = (file: string) => readFileSync(path.join(bundle, 'Contents', file));
    expect(path.basename(bundle)).toBe('Notes.app');
    expect(read('MacOS/com.example.notes')).toEqual(programFor('darwin-arm64'));
    expect(read('Resources/app.rvst').subarray(-16).toString()).toBe('rvst-payload-end');
    expect(read('Resources/icon.icns').readUInt32BE(4)).toBe(read('Resources/icon.icns').length);
    expect(read('Resources/licenses.txt').includes('The licences for darwin-arm64')).toBe(true);
    const keys = [...xml(read('Info.plist').toString()).querySelectorAll('key')];
    const values = (name: string) =>
      keys.filter((key) => key.textContent === name).map((key) => key.nextSibling!.textContent);
    expect(
      ['Name', 'Version', 'TypeExtensions', 'URLSchemes'].map((name) => values(`CFBundle${name}`)),
    ).toEqual([[NAME], ['1.2.3'], ['notez', 'md'], ['notes']]);

    expect(read('seal').toString()).toBe('SIGNED');
    await pack(cwd, ...MAC, '--out', 'Notes');
    expect(existsSync(`${bundle}/Contents/seal`)).toBe(false);
  },
);

test.runIf(isLinux)('an archive and a disk image hold the signed bundle', async () => {
  const cwd = project({ name: 'My/Notes' }, HOOK);
  const archive = await pack(cwd, ...MAC, '--format', 'tar', ...SIGN);
  expect(readFileSync(`${archive}.sig`, 'utf8')).toBe('SIGNED');
  const listing = await output('tar', ['-tvf', archive]);
  expect(listing).toMatch(
    /^-rwxr-xr-x root.* My Notes\.app\/Contents\/MacOS\/com\.example\.notes$/m,
  );
  expect(listing).toContain('My Notes.app/Contents/seal');

  const tools = scratch({ hdiutil: '#!/bin/sh\n{ echo "$3"; ls "$5"; } >"${10}"' });
  chmodSync(`${tools}/hdiutil`, 0o755);
  const env = { PATH: `${tools}:${process.env.PATH}` };
  await output(RVST, ['package', ...MAC, '--format', 'dmg', '--out', 'a', ...SIGN], { cwd, env });
  expect(readFileSync(`${cwd}/a.dmg`, 'utf8')).toBe('My Notes\nApplications\nMy Notes.app\nSIGNED');
});

test.runIf(isLinux)(
  "Node for another platform is given, and goes with that platform's addon",
  async () => {
    const cwd = project(
      { engine: 'node' },
      { 'node/bin/node': programFor('darwin-arm64'), 'node/LICENSE': 'Node.js is licensed so' },
    );
    const bundle = await pack(cwd, ...MAC, '--node', 'node/bin/node');
    const read = (file: string) => readFileSync(`${bundle}/Contents/Resources/${file}`);
    expect(read('../MacOS/Node Helper')).toEqual(programFor('darwin-arm64'));
    expect(read('../Frameworks/rvst.darwin-arm64.node').includes('ADDON')).toBe(true);
    expect(read('licenses.txt').includes('Node.js is licensed so')).toBe(true);

    // With this machine's binaries in their places, the bundle runs.
    const [program, node] = ['com.example.notes', 'Node Helper'].map(
      (name) => `${bundle}/Contents/MacOS/${name}`,
    );
    copyFileSync(path.join(ADDON, '../rvst-launcher'), program);
    appendFileSync(program, read('app.rvst'));
    copyFileSync(process.execPath, node);
    copyFileSync(ADDON, `${bundle}/Contents/Frameworks/${path.basename(ADDON)}`);
    const env = { HOME: cwd, XDG_CACHE_HOME: cwd, RVST_CONFIG: '{"terminal":{"settle":100}}' };
    const { stdout, stderr: log } = await execute(program, ['a'], { env });
    expect(stdout + log).toContain('[["a"],null,"1"]');

    writeFileSync(`${cwd}/dist/own.node`, programFor('win32-x64'));
    const { stderr } = await rvst(['package', ...MAC, '--node', 'node/bin/node'], { cwd });
    expect(stderr).toContain('no addon for darwin-arm64 in own.node');
  },
);

test.runIf(isLinux)('a hook that fails leaves the earlier package', async () => {
  const cwd = project({}, { 'fail.js': 'process.exit(3)', 'out/a.exe': 'earlier' });
  const flags = [...WINDOWS, '--out', 'out/a', '--sign', 'fail.js'];
  const { status, stderr } = await rvst(['package', ...flags], { cwd });
  expect([status, stderr]).toEqual([1, expect.stringContaining('fail.js ended with status 3')]);
  expect(readdirSync(`${cwd}/out`)).toEqual(['a.exe']);
  expect(readFileSync(`${cwd}/out/a.exe`, 'utf8')).toBe('earlier');
});

test.runIf(isLinux).for<[string[], string, object?]>([
  [['--target', 'darwin-x64'], 'needs the package @rvst/cli-darwin-x64'],
  [['--target', 'linux-arm64'], '@rvst/cli-linux-arm64-gnu is 0.0.1'],
  [['--format', 'nsis'], 'it needs --target win32-x64'],
  [[...MAC, '--format', 'dmg'], 'needs hdiutil'],
  [[...WINDOWS, '--format', 'nsis'], 'needs makensis'],
  [[...WINDOWS, '--engine', 'node'], 'give its program as --node'],
  [[...WINDOWS, '--engine', 'node', '--node', process.execPath], 'not a program for win32-x64'],
  [[...WINDOWS, '--runtime', ADDON], 'not built for win32'],
  [[...MAC, '--out', 'other.app'], 'is a folder'],
  [WINDOWS, 'not a PNG', { icon: 'app.js' }],
  [WINDOWS, 'urlSchemes must be', { urlSchemes: ['notes://'] }],
  [WINDOWS, 'extensions must be', { fileTypes: [{ extensions: ['a"\n!system x'] }] }],
  [WINDOWS, 'mimeType must be', { fileTypes: [{ extensions: ['a'], mimeType: 'a/"b' }] }],
])('%j is refused: %s', async ([flags, cause, manifest]) => {
  const cwd = project(manifest, {
    'node_modules/@rvst/cli-linux-arm64-gnu/package.json': '{ "version": "0.0.1" }',
    'other.app/keep': '',
  });
  const { status, stderr } = spawnSync(process.execPath, [RVST, 'package', ...flags], {
    cwd,
    env: { PATH: '' },
    encoding: 'utf8',
  });
  expect([status !== 0, stderr]).toEqual([true, expect.stringContaining(cause)]);
});

test.runIf(hasNsis)("NSIS's preprocessor reads nothing of the app's name", async () => {
  const app = { id: 'a', uniqueId: 'a', name: NAME, version: '1', extensions: [], urlSchemes: [] };
  const cwd = scratch({ 'a.nsi': nsisScript(app, 1) });
  const flags = ['-INPUTCHARSET', 'UTF8', '-SAFEPPO', 'a.nsi'];
  const script = await output('makensis', flags, { cwd, env: { LC_ALL: 'C.UTF-8' } });
  const [, shown] = /"DisplayName" "([^"]*)"$/m.exec(script)!;
  expect(shown.match(/\$(?!Dollar|Quote)/)).toBe(null);
  expect(shown.replace(/\$Dollar|\$Quote/g, (name) => (name === '$Quote' ? '"' : '$'))).toBe(NAME);
});

test.runIf(isLinux)('earlier packages within the app stay out of the next', async () => {
  const earlier = ['a_1.0.0_amd64.deb', 'updates/updates.json', 'win32-x64/a.exe'];
  const cwd = project(
    {},
    {
      'app.js': '',
      'rvst.json': '{ "id": "a" }',
      'release/about.txt': '',
      ...Object.fromEntries(earlier.map((name) => [`release/${name}`, ''])),
    },
  );
  const { stderr } = await rvst(['package', 'app.js', ...MAC], { cwd });
  expect(stderr.match(/(?<=release\/)\S+(?= \(an earlier package)/g)).toEqual(earlier);
  expect(stderr).toContain('0  release/about.txt');
});
