// Both Linux builds run on the oldest glibc. QEMU gives a program that glibc's own loader.
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { cached } from '../../scripts/cross/cache.ts';
import { librariesOf, OLDEST_GLIBC, sysrootOf, tooNewIn } from '../../scripts/cross/glibc.ts';
import { COUNTER, output, ROOT, scratch } from '../support/command.ts';
import { pack } from '../support/packages.ts';

const settings = (command: object, print: string) => ({
  RVST_CONFIG: JSON.stringify({
    headless: true,
    clock: 'virtual',
    control: { once: { settle: 100, command, print } },
  }),
});

describe.for([
  { processor: 'x86_64', target: 'linux-x64', native: path.join(ROOT, 'js/cli/native') },
  { processor: 'aarch64', target: 'linux-arm64', native: cached('linux-arm64') },
] as const)('$target', ({ processor, target, native }) => {
  const sysroot = sysrootOf(processor);
  const addon = path.join(native, `rvst.${target}-gnu.node`);
  const emulate = (args: string[], env?: object) =>
    output(
      `qemu-${processor}`,
      ['-L', sysroot, '-E', `LD_LIBRARY_PATH=${librariesOf(processor)}`, ...args],
      { env },
    );

  test('no binary names a newer glibc, and its loader takes the addon', async () => {
    const advice = 'build with `npm run old-glibc npm run build:dev`';
    expect([addon, `${native}/rvst-launcher`].flatMap(tooNewIn), advice).toEqual([]);
    const loader = `${sysroot}/lib64/ld-${OLDEST_GLIBC}.so`;
    expect(await emulate([loader, '--list', addon])).toContain(`${sysroot}/lib64/libc.so.6`);
  });

  test('a packaged app takes the snapshot that it takes on this machine', async () => {
    const cwd = scratch({
      'dist/app.js': `${readFileSync(COUNTER, 'utf8')}
        globalThis.libc = () => /libc-[\\d.]+so/.exec(__rvst.fs.readText('/proc/self/maps'))?.[0];`,
      'dist/app.css': '* { font-family: Inter }',
    });
    mkdirSync(`${cwd}/node_modules/@rvst`, { recursive: true });
    symlinkSync(cached('linux-arm64'), `${cwd}/node_modules/@rvst/cli-linux-arm64-gnu`);
    const here = await pack(cwd, '--out', 'here');
    const there = await pack(cwd, '--out', 'there', '--target', target);

    const snapshot = settings({ cmd: 'snapshot', full: true, nested: true }, 'snapshot');
    const nodesOf = (json: string) => JSON.parse(json).nodes;
    const nodes = nodesOf(await emulate([there], snapshot));
    expect(nodes).toContainEqual(expect.objectContaining({ role: 'button' }));
    expect(nodes).toEqual(nodesOf(await output(here, [], { env: snapshot })));
    const libc = await emulate([there], settings({ cmd: 'eval', js: 'libc()' }, 'value'));
    expect(libc).toContain(`libc-${OLDEST_GLIBC}.so`);
  });
});
