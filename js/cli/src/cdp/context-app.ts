// The process that runs the app for a browser context other than the default one.
import { writeSync } from 'node:fs';
import { messageOf, printable } from '../errors.ts';
import type { Config } from '../flags.ts';
import { launchBuilt } from '../hosts/launch.ts';
import { startRelay } from './start-server.ts';

const [files, config] = JSON.parse(process.argv[2]!) as [string[], Config];
process.argv.splice(2, Infinity, ...(config.args ?? []));

async function start(): Promise<void> {
  await startRelay();
  const own = { control: 'harness', startsBlank: true } as const;
  await launchBuilt(files, { ...config, ...own, dataDir: undefined, trace: undefined });
}

start().catch((error: unknown) => {
  writeSync(2, `rvst: ${printable(messageOf(error))}\n`);
  process.exit(1);
});
