// The process that runs the app under `rvst dev`.
import { writeSync } from 'node:fs';
import { startServer } from '../cdp/start-server.ts';
import { messageOf, printable } from '../errors.ts';
import type { Config } from '../flags.ts';
import { launchWith } from '../hosts/launch.ts';
import { bridgeFolder } from '../installation.ts';
import type { Project } from './project.ts';

const [project, config] = JSON.parse(process.argv.splice(2, 1)[0]!) as [Project, Config];

// Any edit may bring an addon in.
const mayLoadAddons = project.manifest.engine === 'node';

async function start(): Promise<void> {
  await startServer({ port: config.debuggingPort });
  await launchWith(config, mayLoadAddons, (native, settings) =>
    native.startProject(JSON.stringify(project), settings, bridgeFolder),
  );
}

start().catch((error: unknown) => {
  writeSync(2, `rvst: ${printable(messageOf(error))}\n`);
  process.exit(1);
});
