// A .deb and a .tar.gz install, run and uninstall, in scratch folders.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { execute, output, rvst, scratch } from '../support/command.ts';
import { NAME, pack, project } from '../support/packages.ts';

const ID = 'com.example.notes';
const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => statSync(path.join(folder, name)).isFile())
    .sort();
const userAt = (HOME: string) => ({
  env: { HOME, XDG_DATA_HOME: '', XDG_CACHE_HOME: '', XDG_CONFIG_HOME: '' },
});

async function run(program: string, home: string, ...args: string[]) {
  const { stdout, stderr } = await execute(program, args, userAt(home));
  return JSON.parse(/^\[.*/m.exec(stdout + stderr)?.[0] ?? JSON.stringify(stdout + stderr));
}

const has = async (program: string) =>
  process.platform === 'linux' &&
  (!!process.env.RVST_REQUIRE_ALL ||
    (await execute('sh', ['-c', 'command -v "$0"', program])).status === 0);
const hasTools = (await has('dpkg')) && (await has('desktop-file-validate'));

describe.runIf(hasTools)('on Linux', { timeout: 180_000 }, () => {
  test('a .deb installs, runs, and leaves only the data of its user', async () => {
    const cwd = project();
    const deb = await pack(cwd, '--format', 'deb', '--terminal');
    expect(path.basename(deb)).toMatch(/^com\.example\.notes_1\.2\.3-beta\.1_a\w+64\.deb$/);
    const fields = await output('dpkg-deb', ['--field', deb]);
    expect(fields).toContain('Version: 1.2.3~beta.1\n');
    expect(fields).toContain('Maintainer: Example Ltd <mail@example.com>\n');
    expect(fields).toContain('Description: Keeps notes Depends: evil\n');
    expect(fields).toMatch(/^Depends: libc6 \(>= 2\.\d+\), libgcc-s1 \| libgcc1$/m);

    const [root, home] = [scratch({ 'var/lib/dpkg/status': '' }), scratch()];
    const flags = [`--root=${root}`, `--log=${home}/log`, '--force-depends,not-root,bad-path'];
    await output('dpkg', [...flags, '--install', deb]);
    expect(await output('dpkg', [...flags, '--verify', ID])).toBe('');
    expect(filesIn(`${root}/usr`)).toEqual([
      `bin/${ID}`,
      `share/applications/${ID}.desktop`,
      `share/doc/${ID}/copyright`,
      `share/icons/hicolor/256x256/apps/${ID}.png`,
      `share/icons/hicolor/48x48/apps/${ID}.png`,
      `share/mime/packages/${ID}.xml`,
    ]);
    const program = `${root}/usr/bin/${ID}`;
    expect(await run(program, home, 'notes://a b')).toEqual([['notes://a b'], 'deb', '1']);

    const entry = `${root}/usr/share/applications/${ID}.desktop`;
    await output('desktop-file-validate', [entry]);
    expect(readFileSync(entry, 'utf8').split('\n')).toEqual([
      '[Desktop Entry]',
      'Type=Application',
      `Name=${NAME.replaceAll('\\', '\\\\')}`,
      `Exec="${ID}" %U`,
      `Icon=${ID}`,
      'Terminal=true',
      `StartupWMClass=${ID}`,
      'Comment=Keeps notes Depends: evil',
      `MimeType=application/x-${ID}-notez;text/markdown;x-scheme-handler/notes;`,
      '',
    ]);
    const licenses = readFileSync(`${root}/usr/share/doc/${ID}/copyright`, 'utf8');
    const holders = ['Fabrice Bellard', 'The Inter Project', 'JetBrains Mono', 'Unicode, Inc'];
    for (const part of [...holders, '\nwinit 0.', '\ncss-select ', '\n@formatjs/intl-locale '])
      expect(licenses.includes(part), part).toBe(true);

    const data = filesIn(home);
    await output('dpkg', [...flags, '--purge', ID]);
    expect([existsSync(`${root}/usr`), filesIn(home)]).toEqual([false, data]);
  });

  test('a .tar.gz runs where it is unpacked, and installs itself for one user', async () => {
    const folder = scratch();
    await output('tar', [
      '-xf',
      await pack(project(), '--format', 'tar', '--terminal'),
      '-C',
      folder,
    ]);
    const home = path.join(scratch(), 'a $b "c" 100%');
    expect(await run(`${folder}/${ID}/bin/${ID}`, home)).toEqual([[], null, '1']);

    await output(`${folder}/${ID}/install.sh`, [], userAt(home));
    const share = `${home}/.local/share`;
    const read = (file: string) => readFileSync(`${share}/${file}`, 'utf8');
    await output('desktop-file-validate', [`${share}/applications/${ID}.desktop`]);
    expect(read(`applications/${ID}.desktop`)).toContain(
      String.raw`/a \\$b \\"c\\" 100%%/.local/bin/${ID}" %U`,
    );
    expect(read('mime/globs2')).toContain(`application/x-${ID}-notez:*.notez`);
    expect(read(`mime/application/x-${ID}-notez.xml`)).toContain(
      'A Nötes &lt;&amp;&gt; "$INSTDIR"',
    );
    expect(read('applications/mimeinfo.cache')).toContain(`x-scheme-handler/notes=${ID}.desktop`);
    expect(await run(`${home}/.local/bin/${ID}`, home, 'a.md')).toEqual([['a.md'], null, '2']);

    await output(`${folder}/${ID}/install.sh`, ['--uninstall'], userAt(home));
    expect(filesIn(home).filter((name) => path.basename(name).includes(ID))).toEqual([
      // The record of where its data is.
      `.local/share/rvst/ids/${ID}`,
    ]);
    expect(read('applications/mimeinfo.cache')).not.toContain(ID);
    expect(await run(`${folder}/${ID}/bin/${ID}`, home)).toEqual([[], null, '3']);
  });

  test.for(['Заметки_2', `${'long.'.repeat(20)}name`])(
    'dpkg reads a package whose id is %s',
    async (id) => {
      const deb = await pack(project({ id }), '--format', 'deb', '-o', 'a');
      const root = scratch({ 'var/lib/dpkg/status': '' });
      const flags = [`--root=${root}`, `--log=${root}/log`, '--force-depends,not-root,bad-path'];
      await output('dpkg', [...flags, '--install', deb]);
      const name = (await output('dpkg-deb', ['--field', deb, 'Package'])).trim();
      expect(filesIn(`${root}/usr`)).toContain(`share/icons/hicolor/256x256/apps/${name}.png`);
    },
  );

  test('a version that dpkg would refuse is refused', async () => {
    const cwd = project({ version: 'first draft' });
    const { status, stderr } = await rvst(['package', '--format', 'deb'], { cwd });
    expect([status, readdirSync(`${cwd}/release`)]).toEqual([1, []]);
    expect(stderr).toContain("a version such as 1.2.0, not 'first draft'");
  });
});
