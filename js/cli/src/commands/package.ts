// `rvst package`: makes a program that runs without Node installed.
import { existsSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { withAddon } from '../addon.ts';
import { builtApp, manifestIn } from '../built-app.ts';
import { Failure, messageOf, printable } from '../errors.ts';
import { oneOf, parse } from '../flags.ts';
import { bridgeFolder, launcherName, nativeFolder } from '../installation.ts';
import { appFiles, type AppInfo, bridgeChunks, nodeFiles } from '../packaging/contents.ts';
import { writePackage } from '../packaging/platforms.ts';
import { checkImports, checkNode, lackedByQuickJs } from '../packaging/start.ts';
import { runtimeFor } from '../runtime.ts';

const warn = (message: string) => console.error(`rvst: ${printable(message)}`);

/** Goes to stderr, since stdout lists what was written. */
function printContents(info: AppInfo, { served, leftOut }: AppInfo['files']): void {
  const sizeOf = (name: string) =>
    statSync(path.join(info.root, name), { throwIfNoEntry: false })?.size;
  const lines = [
    `Packed from ${info.root}:`,
    ...served.map(
      (name) => `${sizeOf(name)?.toLocaleString('en') ?? ''}`.padStart(13) + `  ${name}`,
    ),
    ...(leftOut.length > 0 ? ['Left out:'] : []),
    ...leftOut.map(([name, reason]) => `  ${name} (${reason})`),
  ];
  console.error(printable(lines.join('\n')));
}

/** An id that comes from where the project lies must not change once users have data under it. */
function recordId({ dataId, givenId, idFile }: AppInfo): void {
  if (dataId === givenId || (idFile && existsSync(idFile))) return;
  let advice = 'Make that its `id`';
  try {
    if (idFile) {
      writeFileSync(idFile, `${dataId}\n`);
      advice = `It is now in ${idFile}. Commit that`;
    }
  } catch (error) {
    warn(`cannot write ${idFile}: ${messageOf(error)}`);
  }
  warn(
    `the app's data is kept under "${dataId}", which comes from where the project lies. ` +
      `${advice}, so that a version built elsewhere finds the same data.`,
  );
}

export function packageApp(args: string[]): void {
  const { values, positionals } = parse(
    args,
    {
      out: { type: 'string', short: 'o' },
      engine: { type: 'string' },
      runtime: { type: 'string' },
      terminal: { type: 'boolean' },
    },
    2,
  );
  const [app = builtApp(), sheet] = positionals;
  const asked = oneOf('--engine', values.engine, ['quickjs', 'node']);
  const info = JSON.parse(withAddon((native) => native.describeApp(app, sheet))) as AppInfo;
  const manifest = manifestIn(info.root);
  const withNode = (asked ?? manifest.engine) === 'node';
  info.terminal ||= !!values.terminal;
  const runtime = runtimeFor(values.runtime, manifest.runtime, info.root);
  if (withNode) checkNode();
  const out = path.resolve(values.out ?? path.join('release', info.id));
  if (process.platform !== 'darwin' && statSync(out, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Failure(`${out} is a folder; --out names the program itself`);
  }

  const files = appFiles(
    info,
    ['', '.desktop', '.png', '.exe', '.app'].map((ending) => out + ending),
  );
  const { chunks, unknown } = withNode ? { chunks: [], unknown: [] } : bridgeChunks(info.locales);
  const extras = withNode ? nodeFiles(runtime) : [];
  const { bytes, neededImports, externalImports } = withAddon((native) =>
    native.makePayload(app, sheet, files.served, bridgeFolder, chunks, extras, {
      terminal: !!values.terminal,
    }),
  );
  checkImports(neededImports, withNode, info.root);
  if (unknown.length > 0)
    warn(`there is no Intl data for ${unknown.join(', ')}, so English is used in its place`);
  if (!withNode && externalImports.length > 0) warn(lackedByQuickJs(externalImports));

  try {
    const launcher = (!withNode && runtime) || path.join(nativeFolder()!, launcherName);
    for (const file of writePackage(process.platform, { info, launcher, payload: bytes, out }))
      console.log(printable(file));
  } catch (error) {
    throw new Failure(`cannot write ${out}: ${messageOf(error)}`);
  }
  printContents(info, files);
  recordId(info);
}
