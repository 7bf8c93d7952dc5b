// `rvst package`: makes a program that runs without Node installed.
import { statSync } from 'node:fs';
import path from 'node:path';
import { withAddon } from '../addon.ts';
import { Failure, messageOf, printable } from '../errors.ts';
import { oneOf, parse } from '../flags.ts';
import { bridgeFolder, launcherName, nativeFolder } from '../installation.ts';
import { appFiles, type AppInfo, bridgeChunks, nodeFiles } from '../packaging/contents.ts';
import { writePackage } from '../packaging/platforms.ts';

const warn = (message: string) => console.error(`rvst: ${printable(message)}`);

export function packageApp(args: string[]): void {
  const { values, positionals } = parse(
    args,
    {
      out: { type: 'string', short: 'o' },
      engine: { type: 'string' },
      terminal: { type: 'boolean' },
    },
    2,
  );
  const [app, sheet] = positionals;
  const withNode = oneOf('--engine', values.engine, ['quickjs', 'node']) === 'node';
  const info = JSON.parse(withAddon((native) => native.describeApp(app, sheet))) as AppInfo;
  const out = path.resolve(values.out ?? path.join('release', info.id));
  if (process.platform !== 'darwin' && statSync(out, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Failure(`${out} is a folder; --out names the program itself`);
  }

  const paths = appFiles(
    info,
    ['', '.desktop', '.png', '.exe', '.app'].map((ending) => out + ending),
  );
  const { chunks, unknown } = withNode ? { chunks: [], unknown: [] } : bridgeChunks(info.locales);
  const extras = withNode ? nodeFiles() : [];
  const { bytes, externalImports } = withAddon((native) =>
    native.makePayload(app, sheet, paths, bridgeFolder, chunks, extras, !!values.terminal),
  );
  if (unknown.length > 0)
    warn(`there is no Intl data for ${unknown.join(', ')}, so English is used in its place`);
  if (!withNode && externalImports.length > 0) {
    warn(
      `the app imports ${externalImports.join(', ')}, which QuickJS lacks. Package it with --engine node.`,
    );
  }

  try {
    const launcher = path.join(nativeFolder()!, launcherName);
    for (const file of writePackage(process.platform, { info, launcher, payload: bytes, out }))
      console.log(printable(file));
  } catch (error) {
    throw new Failure(`cannot write ${out}: ${messageOf(error)}`);
  }
}
