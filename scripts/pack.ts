// `npm run pack`: makes the packages' tarballs from the last build.
//
// Until the packages are published, a version range could fetch a stranger's package of the same
// name. So without --release the command's tarball carries the binaries and its sibling packages.
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { tooNewIn } from './cross/glibc.ts';
import { LAUNCHER, NATIVE, platformName } from './native.ts';
import { npm } from './shell.ts';

const PLATFORMS = [
  'linux-x64-gnu',
  'linux-arm64-gnu',
  'darwin-x64',
  'darwin-arm64',
  'win32-x64-msvc',
];

interface Manifest {
  version: string;
  license: string;
  private?: boolean;
  files: string[];
}

const { values } = parseArgs({
  options: { release: { type: 'boolean' }, out: { type: 'string', default: 'artifacts' } },
});
const staging = mkdtempSync(path.join(tmpdir(), 'rvst-pack-'));
const manifestOf = (name: string) =>
  JSON.parse(readFileSync(`js/${name}/package.json`, 'utf8')) as Manifest;
const published = values.release ? { publishConfig: { access: 'public' } } : {};

function finish(folder: string, manifest: object): string {
  writeFileSync(
    path.join(folder, 'package.json'),
    `${JSON.stringify({ ...manifest, ...published }, null, 2)}\n`,
  );
  cpSync('LICENSE', path.join(folder, 'LICENSE'));
  return folder;
}

function stage(name: string, folder: string, changes: object = {}): string {
  const manifest = manifestOf(name);
  for (const file of [...manifest.files, 'README.md'])
    cpSync(`js/${name}/${file}`, path.join(folder, file), { recursive: true });
  return finish(folder, { ...manifest, devDependencies: undefined, ...changes });
}

function stageBinaries(folder: string): string {
  for (const file of [`rvst.${platformName}.node`, LAUNCHER, 'licenses.txt'])
    cpSync(path.join(NATIVE, file), path.join(folder, file));
  // Unicode's data is in both, and in the bridge.
  cpSync('node_modules/cldr-core/LICENSE', path.join(folder, 'LICENSE-Unicode'));
  // The default fonts are compiled into both.
  for (const file of readdirSync('fonts').filter((each) => /licen[cs]e|ofl/i.test(each)))
    cpSync(`fonts/${file}`, path.join(folder, file));
  return folder;
}

function stagePlatform({ version, license }: Manifest): string {
  return finish(stageBinaries(path.join(staging, platformName)), {
    name: `@rvst/cli-${platformName}`,
    description: `RVST's native code for ${platformName}`,
    version,
    license,
    main: `rvst.${platformName}.node`,
    os: [process.platform],
    cpu: [process.arch],
    libc: process.platform === 'linux' ? ['glibc'] : undefined,
  });
}

function stageCommand(cli: Manifest, siblings: string[]): string {
  const folder = path.join(staging, 'cli');
  if (values.release) {
    const optionalDependencies = Object.fromEntries(
      PLATFORMS.map((platform) => [`@rvst/cli-${platform}`, cli.version]),
    );
    return stage('cli', folder, { optionalDependencies });
  }
  stageBinaries(path.join(folder, 'native'));
  for (const name of siblings) stage(name, path.join(folder, 'packages', name));
  return stage('cli', folder, { files: [...cli.files, 'native', 'packages'] });
}

if (!existsSync(path.join(NATIVE, LAUNCHER)))
  throw new Error('There is nothing to pack yet. Run `npm run build` first.');
if (values.release && process.platform === 'linux') {
  const needs = [LAUNCHER, `rvst.${platformName}.node`].flatMap((file) =>
    tooNewIn(path.join(NATIVE, file)),
  );
  if (needs.length > 0)
    throw new Error(`This build needs ${needs[0]}. Run \`npm run old-glibc npm run build\`.`);
}
const siblings = readdirSync('js').filter((name) => name !== 'cli' && !manifestOf(name).private);
const folders = [
  stageCommand(manifestOf('cli'), siblings),
  stagePlatform(manifestOf('cli')),
  ...siblings.map((name) => stage(name, path.join(staging, name))),
];
mkdirSync(values.out, { recursive: true });
npm(
  ['pack', '--loglevel=warn', '--pack-destination', path.resolve(values.out), ...folders],
  staging,
);
rmSync(staging, { recursive: true });
