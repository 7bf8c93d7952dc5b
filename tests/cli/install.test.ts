// From nothing to a running app, outside the checkout.
import { readdirSync, readFileSync, renameSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import {
  execute,
  installLocked,
  npm,
  npx,
  output,
  QUIETLY,
  ROOT,
  RVST,
  rvst,
  scratch,
} from '../support/command.ts';
import { startDisplay } from '../support/display.ts';

test('create, install, build and run', { timeout: 600_000 }, async (context) => {
  const folder = scratch();
  expect(await output(RVST, ['create', 'my app'], { cwd: folder })).toContain("cd 'my app'");
  const project = path.join(folder, 'my app');
  const { name, devDependencies } = JSON.parse(
    readFileSync(path.join(project, 'package.json'), 'utf8'),
  );
  expect(name).toBe('my-app');
  for (const [dependency, source] of Object.entries(devDependencies)) {
    if (dependency.startsWith('@rvst/')) expect(source).toMatch(/^file:\//);
  }
  await installLocked(project);
  await npx(project, 'rvst', 'build');
  expect(await npx(project, 'rvst', 'ascii')).toContain('button "Add one"');

  const display = await startDisplay(context);
  display.open(path.join(project, 'node_modules/.bin/rvst'), ['run', project + '/dist']);
  await expect.poll(() => display.pixel(5, 5), { timeout: 30_000 }).toEqual([243, 244, 248]);
});

test('create never overwrites', async () => {
  const cwd = scratch({ 'taken/notes.txt': 'mine' });
  expect(await rvst(['create', 'taken'], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('not an empty folder'),
  });
  expect(readdirSync(path.join(cwd, 'taken'))).toEqual(['notes.txt']);
});

test(
  'the tarballs install locally and globally, and make a packaged app',
  { timeout: 900_000 },
  async () => {
    const [artifacts, home] = [scratch(), scratch({ 'package.json': '{}' })];
    await npm(ROOT, 'run', 'pack', '--', '--out', artifacts);
    const names = readdirSync(artifacts);
    expect(names).toContainEqual(
      expect.stringMatching(new RegExp(`^rvst-cli-${process.platform}-${process.arch}`)),
    );
    const tarball = path.join(
      artifacts,
      names.find((name) => /^rvst-cli-\d/.test(name))!,
    );

    await installLocked(home, tarball);
    await npx(home, 'rvst', 'create', 'app');
    const project = path.join(home, 'app');
    await installLocked(project);
    await npx(project, 'rvst', 'build');
    expect(JSON.parse(await npx(project, 'rvst', 'snapshot')).node_count).toBeGreaterThan(10);
    expect(await npx(project, 'rvst', 'package')).toContain(path.join('release', 'app'));
    expect(await npx(project, 'vitest', 'run')).toMatch(/Tests.* passed/);

    const prefix = scratch();
    await npm(home, 'install', '--global', '--prefix', prefix, ...QUIETLY, tarball);
    const global = path.join(prefix, 'bin/rvst');
    expect(await output(global, ['ascii'], { cwd: project })).toContain('Hello from RVST');

    const native = path.join(prefix, 'lib/node_modules/@rvst/cli/native');
    renameSync(native, `${native}-gone`);
    const { status, stderr } = await execute(global, ['ascii'], { cwd: project });
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(
        new RegExp(`no native binary for ${process.platform}-${process.arch}[^]*from source`),
      ),
    ]);
  },
);
