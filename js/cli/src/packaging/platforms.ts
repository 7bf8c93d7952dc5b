// Writes a package in the form that each platform expects.
import { copyFileSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { AppInfo } from './contents.ts';
import { withSection } from './elf.ts';

/** Follows the payload and its length. The launcher looks for it from the end of the file. */
const MARKER = 'rvst-payload-end';

export interface Package {
  info: AppInfo;
  launcher: string;
  payload: Uint8Array;
  out: string;
}

function wrapped(payload: Uint8Array): Buffer {
  const length = Buffer.alloc(8);
  length.writeBigUInt64LE(BigInt(payload.length));
  return Buffer.concat([payload, length, Buffer.from(MARKER)]);
}

/** Renames into place, which works while the old program runs and never leaves half of one. */
function writeProgram(file: string, parts: Uint8Array[]): void {
  const draft = `${file}.${process.pid}.part`;
  mkdirSync(path.dirname(file), { recursive: true });
  try {
    writeFileSync(draft, Buffer.concat(parts), { mode: 0o755 });
    renameSync(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** The program and its icon go by their names, which hold wherever they are installed. */
function desktopEntry({ id, name, icon, terminal }: AppInfo, program: string): string {
  const value = (text: string) => text.replaceAll('\\', '\\\\').replace(/\p{Cc}/gu, ' ');
  const command = `"${program.replace(/["`$\\]/g, '\\$&').replaceAll('%', '%%')}"`;
  const fields = {
    Type: 'Application',
    Name: name ?? id,
    Exec: command,
    Icon: icon && program,
    Terminal: `${terminal}`,
    StartupWMClass: id,
  };
  const lines = Object.entries(fields).flatMap(([key, text]) =>
    text ? `${key}=${value(text)}` : [],
  );
  return `[Desktop Entry]\n${lines.join('\n')}\n`;
}

function linux({ info, launcher, payload, out }: Package): string[] {
  writeProgram(out, withSection(readFileSync(launcher), '.rvst', wrapped(payload)));
  const icon = info.icon ? `${out}.png` : undefined;
  if (icon) copyFileSync(path.join(info.root, info.icon!), icon);
  writeFileSync(`${out}.desktop`, desktopEntry(info, path.basename(out)));
  return [out, `${out}.desktop`, ...(icon ? [icon] : [])];
}

function windows({ launcher, payload, out }: Package): string[] {
  const program = /\.exe$/i.test(out) ? out : `${out}.exe`;
  writeProgram(program, [readFileSync(launcher), wrapped(payload)]);
  return [program];
}

/** An icon file that holds one PNG. */
function icns(png: Buffer): Buffer {
  const chunk = (type: string, body: Buffer) => {
    const head = Buffer.from(`${type}....`);
    head.writeUInt32BE(body.length + head.length, 4);
    return Buffer.concat([head, body]);
  };
  return chunk('icns', chunk('ic09', png));
}

function propertyList({ id, name, version, icon }: AppInfo): string {
  const fields = {
    CFBundleExecutable: id,
    CFBundleIdentifier: id.replace(/[^\w.-]|_/g, '-'),
    CFBundleName: name ?? id,
    CFBundlePackageType: 'APPL',
    CFBundleShortVersionString: version,
    CFBundleVersion: version,
    CFBundleIconFile: icon && 'icon.icns',
  };
  const escape = (text: string) =>
    text.replace(/\p{Cc}/gu, ' ').replace(/[&<>]/g, (each) => `&#${each.charCodeAt(0)};`);
  const entries = Object.entries(fields).flatMap(([key, text]) =>
    text ? `  <key>${key}</key><string>${escape(text)}</string>\n` : [],
  );
  const body = `${entries.join('')}  <key>NSHighResolutionCapable</key><true/>\n`;
  return `<?xml version="1.0" encoding="UTF-8"?>\n<plist version="1.0"><dict>\n${body}</dict></plist>\n`;
}

function macos({ info, launcher, payload, out }: Package): string[] {
  const bundle = out.endsWith('.app') ? out : `${out}.app`;
  const resources = path.join(bundle, 'Contents/Resources');
  writeProgram(path.join(bundle, 'Contents/MacOS', info.id), [readFileSync(launcher)]);
  mkdirSync(resources, { recursive: true });
  writeFileSync(path.join(resources, 'app.rvst'), wrapped(payload));
  if (info.icon)
    writeFileSync(
      path.join(resources, 'icon.icns'),
      icns(readFileSync(path.join(info.root, info.icon))),
    );
  writeFileSync(path.join(bundle, 'Contents/Info.plist'), propertyList(info));
  return [bundle];
}

/** Writes the package, and returns what it wrote with the program first. */
export function writePackage(platform: string, contents: Package): string[] {
  return (platform === 'darwin' ? macos : platform === 'win32' ? windows : linux)(contents);
}
