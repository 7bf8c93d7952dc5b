// `rvst package`: makes a program that runs without Node installed.
import {
  existsSync,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { withAddon } from '../addon.ts';
import { builtApp, manifestIn } from '../built-app.ts';
import { Failure, messageOf, printable, UsageError } from '../errors.ts';
import { oneOf, parse } from '../flags.ts';
import { bridgeFolder } from '../installation.ts';
import {
  appFiles,
  type AppInfo,
  bridgeChunks,
  nodeFiles,
  withMarker,
} from '../packaging/contents.ts';
import { detailsOf } from '../packaging/details.ts';
import { FORMATS, makerFor, resultPath, writePackage } from '../packaging/formats.ts';
import { licensesFor } from '../packaging/licenses.ts';
import { checkImports, checkNativeCode, lackedByQuickJs, nodeFor } from '../packaging/start.ts';
import { binariesFor, HOST, TARGETS } from '../packaging/targets.ts';
import { runtimeFor } from '../runtime.ts';

const RELEASE = 'release';
const MADE = /\.(exe|deb|tar\.gz|app|dmg|desktop|png|xml|licenses\.txt)$/;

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

/** What this run will write, and what earlier ones left in `release`, which may lie in the app. */
function outputs(out: string, { id }: AppInfo): string[] {
  const isFolder = statSync(RELEASE, { throwIfNoEntry: false })?.isDirectory();
  const earlier = (isFolder ? readdirSync(RELEASE) : []).filter(
    (name) =>
      [id, 'updates', ...TARGETS].includes(name) || (name.startsWith(id) && MADE.test(name)),
  );
  return [
    ...['', '.desktop', '.png', '.xml', '.licenses.txt'].map((ending) => out + ending),
    ...earlier.map((name) => path.resolve(RELEASE, name)),
  ];
}

export async function packageApp(args: string[]): Promise<void> {
  const { values, positionals } = parse(
    args,
    {
      out: { type: 'string', short: 'o' },
      target: { type: 'string' },
      format: { type: 'string' },
      engine: { type: 'string' },
      runtime: { type: 'string' },
      node: { type: 'string' },
      sign: { type: 'string' },
      terminal: { type: 'boolean' },
    },
    2,
  );
  const [app = builtApp(), sheet] = positionals;
  const asked = oneOf('--engine', values.engine, ['quickjs', 'node']);
  const target = oneOf('--target', values.target, TARGETS) ?? HOST;
  const format = oneOf('--format', values.format, FORMATS) ?? 'exe';
  const maker = makerFor(format, target);
  // An unset variable in a script must not leave a release unsigned.
  if (values.sign === '') throw new UsageError('--sign needs a program');
  const info = JSON.parse(withAddon((native) => native.describeApp(app, sheet))) as AppInfo;
  // On Windows this drops the `\\?\` prefix, which Node's own resolver cannot read.
  info.root = realpathSync.native(info.root);
  info.terminal ||= !!values.terminal;
  const manifest = manifestIn(info.root);
  const withNode = (asked ?? manifest.engine) === 'node';
  if (values.node !== undefined && !withNode) throw new UsageError('--node needs --engine node');
  const binaries = binariesFor(target);
  const runtime = runtimeFor(values.runtime, manifest.runtime, info.root);
  const node = withNode ? nodeFor(target, values.node) : undefined;
  const details = detailsOf(info);
  const usual = path.join(RELEASE, target === HOST ? '' : target, maker.stem(details, target));
  const out = resultPath(maker, values.out ?? usual + maker.ending);

  const files = appFiles(info, outputs(out, info));
  checkNativeCode(target, info.root, withNode ? files.served : [], runtime);
  const { chunks, unknown } = withNode ? { chunks: [], unknown: [] } : bridgeChunks(info.locales);
  const extras = node ? nodeFiles(target, node, binaries.addon, runtime) : undefined;
  const { bytes, neededImports, externalImports } = withAddon((native) =>
    native.makePayload(app, sheet, files.served, bridgeFolder, chunks, extras?.inPayload ?? [], {
      terminal: !!values.terminal,
      packageManager: format === 'deb' ? 'deb' : undefined,
    }),
  );
  checkImports(neededImports, withNode, info.root);
  if (unknown.length > 0)
    warn(`there is no Intl data for ${unknown.join(', ')}, so English is used in its place`);
  if (!withNode && externalImports.length > 0) warn(lackedByQuickJs(externalImports));

  try {
    const parts = {
      app: details,
      target,
      withNode,
      launcher: readFileSync((!withNode && runtime) || binaries.launcher),
      payload: withMarker(bytes),
      helpers: extras?.inBundle ?? [],
      licenses: licensesFor(info.root, binaries, node, warn),
    };
    for (const file of await writePackage(maker, parts, out, values.sign))
      console.log(printable(file));
  } catch (error) {
    throw error instanceof Failure
      ? error
      : new Failure(`cannot write ${out}: ${messageOf(error)}`);
  }
  printContents(info, files);
  recordId(info);
}
