// A Debian package: https://manpages.debian.org/stable/dpkg-dev/deb.5.en.html. It needs no scripts,
// since dpkg's triggers renew the desktop's lists of types, apps and icons.
import { createHash } from 'node:crypto';
import { Failure } from '../errors.ts';
import type { Parts } from './details.ts';
import { type Entry, tarGz, within } from './files.ts';
import { installedFiles } from './linux.ts';
import type { Target } from './targets.ts';

/** A window loads these as it opens on X11, and the others if they are there. */
const WINDOW_NEEDS = ['libx11-6', 'libx11-xcb1', 'libxcursor1', 'libxi6', 'libxkbcommon-x11-0'];
const WINDOW_USES = ['fontconfig', 'libvulkan1', 'libwayland-client0'];
const NODE_GLIBC = 28;

export const architectureOf = (target: Target) => (target === 'linux-arm64' ? 'arm64' : 'amd64');

/** A tilde sorts before the release, as a pre-release does. Any other dash would start a revision. */
function debianVersion(version: string): string {
  const result = version.replace(/^([^+-]*)-/, '$1~').replaceAll('-', '.');
  if (/^\d[A-Za-z\d.+~]*$/.test(result)) return result;
  throw new Failure(`a .deb needs a version such as 1.2.0, not '${version}'`);
}

/** The newest that the launcher names. The names of dynamic symbols lie near its start. */
function glibcNeeded({ launcher, withNode }: Parts): string {
  const names = launcher.toString('latin1', 0, 1 << 22).matchAll(/GLIBC_(?:2\.(\d+)|ABI_DT_RELR)/g);
  const minors = [...names].map(([, minor = 36]) => Number(minor));
  return `2.${Math.max(withNode ? NODE_GLIBC : 17, ...minors)}`;
}

function control(parts: Parts, files: Entry[]): string {
  const { app } = parts;
  const kibibytes = files.map(({ content }) => Math.ceil(Buffer.byteLength(content) / 1024));
  const fields = {
    Package: app.packageName,
    Version: debianVersion(app.version),
    Architecture: architectureOf(parts.target),
    Maintainer: app.publisher ?? app.name,
    'Installed-Size': kibibytes.reduce((sum, each) => sum + each),
    Depends: [
      `libc6 (>= ${glibcNeeded(parts)})`,
      'libgcc-s1 | libgcc1',
      ...(parts.withNode ? ['libstdc++6'] : []),
      ...(app.terminal ? [] : WINDOW_NEEDS),
    ].join(', '),
    Recommends: app.terminal ? '' : WINDOW_USES.join(', '),
    Section: 'misc',
    Priority: 'optional',
    Description: app.description ?? app.name,
  };
  return Object.entries(fields)
    .flatMap(([key, value]) => (value ? `${key}: ${value}\n` : []))
    .join('');
}

/** A member of an `ar` archive. */
function member(name: string, content: Buffer): Buffer[] {
  const fields = [name.padEnd(16), '0'.padEnd(12), '0     0     100644  '];
  const header = `${fields.join('')}${`${content.length}`.padEnd(10)}\`\n`;
  return [Buffer.from(header), content, Buffer.from(content.length % 2 ? '\n' : '')];
}

export async function deb(parts: Parts): Promise<Buffer> {
  const files = within('usr', installedFiles(parts));
  const sums = files.map(
    ({ name, content }) => `${createHash('md5').update(content).digest('hex')}  ${name}\n`,
  );
  const about = [
    { name: 'control', content: control(parts, files) },
    { name: 'md5sums', content: sums.join('') },
  ];
  return Buffer.concat([
    Buffer.from('!<arch>\n'),
    ...member('debian-binary', Buffer.from('2.0\n')),
    ...member('control.tar.gz', await tarGz(within('.', about))),
    ...member('data.tar.gz', await tarGz(within('.', files))),
  ]);
}
