// Starts an app that was packaged together with Node, from the folder that it was unpacked into.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { messageOf, printable } from './errors.ts';
import { type Config, configFrom } from './flags.ts';
import { launchBuilt } from './hosts/launch.ts';
import { packageFolder, runtimeName } from './installation.ts';

type Entry = { page?: string; bundle?: { script: string; sheet: string | null } };

async function start(): Promise<void> {
  const root = path.join(packageFolder, '../..');
  const { page, bundle } = JSON.parse(readFileSync(path.join(root, 'entry.json'), 'utf8')) as Entry;
  const files = [page, bundle?.script, bundle?.sheet].flatMap((file) =>
    file ? path.join(root, 'app', file) : [],
  );
  const given = JSON.parse(process.env.RVST_CONFIG ?? '{}') as Partial<Config>;
  const manifest = readFileSync(path.join(root, 'app/rvst.json'), 'utf8');
  const { terminal } = JSON.parse(manifest) as { terminal?: boolean };
  const runtime = path.join(process.execPath, '..', runtimeName);
  // The programs that the app starts have no use for it.
  const launcher = process.env.RVST_LAUNCHER;
  delete process.env.RVST_LAUNCHER;
  await launchBuilt(files, {
    ...configFrom({ terminal }),
    ...given,
    engine: 'node',
    packaged: true,
    launcher,
    program: existsSync(runtime) ? [runtime, process.argv.slice(2)] : undefined,
    args: process.argv.slice(2),
  });
}

start().catch((error: unknown) => {
  process.stderr.write(`rvst: ${printable(messageOf(error))}\n`, () => process.exit(1));
});
