// An app to package, and stand-ins for other platforms' binaries.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { NtExecutable } from 'resedit';
import { output, pngOf, ROOT, RVST, scratch } from './command.ts';

/** Means something in NSIS, XML, a control file, a desktop entry and a shell. */
export const NAME = 'Nötes <&> "$INSTDIR" ${NSISDIR} $%HOME% $\\n `id` ; /* \\';

export const MANIFEST = {
  id: 'com.example.notes',
  name: NAME,
  version: '1.2.3-beta.1',
  description: 'Keeps notes\nDepends: evil',
  publisher: 'Example Ltd <mail@example.com>',
  icon: 'icon.png',
  fileTypes: [{ extensions: ['.Notez'], name: `A ${NAME}` }, { extensions: ['md'] }],
  urlSchemes: ['notes'],
};

/** Only its header is real. */
export function programFor(target: string, mark = 'LAUNCHER'): Buffer {
  if (target === 'win32-x64') {
    const image = NtExecutable.createEmpty(false, false);
    image.newHeader.fileHeader.machine = 0x8664;
    image.newHeader.optionalHeader.subsystem = 2;
    return Buffer.from(image.generate());
  }
  const header = Buffer.alloc(64);
  header.write('cffaedfe0c000001', 'hex');
  return Buffer.concat([header, Buffer.from(mark)]);
}

const { version } = JSON.parse(readFileSync(path.join(ROOT, 'js/cli/package.json'), 'utf8'));

export const binariesOf = (target: string, platform = target) => ({
  [`node_modules/@rvst/cli-${platform}/package.json`]: JSON.stringify({ version }),
  [`node_modules/@rvst/cli-${platform}/licenses.txt`]: `The licences for ${target}`,
  [`node_modules/@rvst/cli-${platform}/rvst.${platform}.node`]: programFor(target, 'ADDON'),
  [`node_modules/@rvst/cli-${platform}/rvst-launcher${target === 'win32-x64' ? '.exe' : ''}`]:
    programFor(target),
});

/** Run in a terminal, it prints its arguments, its package manager and how often it has run. */
export const project = (manifest: object = {}, more: Record<string, string | Buffer> = {}) =>
  scratch({
    'dist/app.js': `const { packageManager } = await (await fetch('rvst.json')).json();
      localStorage.runs = Number(localStorage.runs ?? 0) + 1;
      console.log(JSON.stringify([__rvst.app.args, packageManager, localStorage.runs])); close();`,
    'dist/icon.png': pngOf([255, 0, 0], [0, 0, 255]),
    'dist/rvst.json': JSON.stringify({ ...MANIFEST, ...manifest }),
    ...binariesOf('win32-x64', 'win32-x64-msvc'),
    ...binariesOf('darwin-arm64'),
    ...more,
  });

/** Returns the package's path. */
export const pack = async (cwd: string, ...flags: string[]) =>
  (await output(RVST, ['package', ...flags], { cwd })).split('\n')[0];
