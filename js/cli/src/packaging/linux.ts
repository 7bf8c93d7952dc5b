// A Linux program, and the files that tell a desktop about it.
import type { Details, Parts } from './details.ts';
import { withSection } from './elf.ts';
import { type Entry, within } from './files.ts';
import { squares } from './icons.ts';
import { escapeXml } from './text.ts';

const program = ({ launcher, licenses, payload }: Parts) =>
  Buffer.concat(withSection(launcher, '.rvst', Buffer.concat([licenses, payload])));

/** https://specifications.freedesktop.org/desktop-entry-spec/latest/exec-variables.html */
function fieldCode({ urlSchemes, extensions }: Details): string {
  if (urlSchemes.length > 0) return ' %U';
  return extensions.length > 0 ? ' %F' : '';
}

/** The program and its icon go by their names, which hold wherever they are installed. */
function desktopEntry(app: Details, name: string): string {
  const value = (text: string) => text.replaceAll('\\', '\\\\').replace(/\p{Cc}/gu, ' ');
  const types = new Set([
    ...app.extensions.map(({ mimeType }) => `${mimeType};`),
    ...app.urlSchemes.map((scheme) => `x-scheme-handler/${scheme};`),
  ]);
  const fields = {
    Type: 'Application',
    Name: app.name,
    Exec: `"${name.replace(/["`$\\]/g, '\\$&').replaceAll('%', '%%')}"${fieldCode(app)}`,
    Icon: app.icon && name,
    Terminal: `${app.terminal}`,
    StartupWMClass: app.id,
    Comment: app.description,
    MimeType: [...types].join(''),
  };
  const lines = Object.entries(fields).flatMap(([key, text]) =>
    text ? `${key}=${value(text)}` : [],
  );
  return `[Desktop Entry]\n${lines.join('\n')}\n`;
}

/**
 * https://specifications.freedesktop.org/shared-mime-info-spec/latest/. The weight is below the
 * default, so that an extension which the system knows keeps its type for other apps.
 */
function mimeInfo({ extensions }: Details, name: string): Entry[] {
  const types = extensions.map(({ extension, name, mimeType, isCommon }) => {
    const comment = isCommon ? '' : `<comment>${escapeXml(name)}</comment>`;
    return `  <mime-type type="${mimeType}">${comment}<glob pattern="*.${extension}" weight="45"/></mime-type>\n`;
  });
  const content = `<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
${types.join('')}</mime-info>
`;
  return types.length > 0 ? [{ name, content }] : [];
}

/** The program, and beside it what a desktop needs. */
export function looseFiles(parts: Parts, name: string): Entry[] {
  const { app } = parts;
  return [
    { name, content: program(parts), isProgram: true },
    { name: `${name}.desktop`, content: desktopEntry(app, name) },
    ...(app.icon ? [{ name: `${name}.png`, content: app.icon }] : []),
    ...mimeInfo(app, `${name}.xml`),
  ];
}

/** As they lie under a prefix such as `/usr`. The program is first. */
export function installedFiles(parts: Parts): Entry[] {
  const { app } = parts;
  const name = app.packageName;
  const icons = app.icon ? squares(app.icon, [48, 256]) : [];
  return [
    { name: `bin/${name}`, content: program(parts), isProgram: true },
    { name: `share/applications/${name}.desktop`, content: desktopEntry(app, name) },
    { name: `share/doc/${name}/copyright`, content: parts.licenses },
    ...mimeInfo(app, `share/mime/packages/${name}.xml`),
    ...icons.map(([side, content]) => ({
      name: `share/icons/hicolor/${side}x${side}/apps/${name}.png`,
      content,
    })),
  ];
}

/** Nothing of the app's is in it but the package's name, which has no character of the shell's. */
function installScript(app: Details, files: Entry[]): string {
  const shared = files.flatMap(({ name }) => /^share\/(.*)/.exec(name)?.[1] ?? []);
  return String.raw`#!/bin/sh
# Installs the app for this user. With --uninstall it removes the app, and leaves its data.
set -eu
name=${app.packageName}
files='${shared.join(' ')}'
here=$(dirname "$0")
bin=$HOME/.local/bin
share=${'$'}{XDG_DATA_HOME:-$HOME/.local/share}

case "$*" in
'')
  mkdir -p "$bin"
  # A rename works while the old version runs.
  cp "$here/bin/$name" "$bin/$name.new"
  mv -f "$bin/$name.new" "$bin/$name"
  for file in $files; do
    mkdir -p "$(dirname "$share/$file")"
    cp "$here/share/$file" "$share/$file"
  done
  # A desktop's PATH may lack that folder.
  quoted=$(printf %s "$bin/$name" | sed 's/[\\"$${'`'}]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
  entry=applications/$name.desktop
  grep -av '^Exec=' "$here/share/$entry" >"$share/$entry"
  printf 'Exec="%s"%s\n' "$quoted" '${fieldCode(app)}' >>"$share/$entry"
  echo "Installed $name."
  ;;
--uninstall)
  rm -f "$bin/$name" "$bin/$name.new"
  for file in $files; do rm -f "$share/$file"; done
  rmdir "$share/doc/$name" 2>/dev/null || true
  echo "Removed $name."
  ;;
*)
  echo "Usage: install.sh [--uninstall]" >&2
  exit 2
  ;;
esac

# A system without these tools has no such lists to renew.
update-mime-database "$share/mime" >/dev/null 2>&1 || true
update-desktop-database "$share/applications" >/dev/null 2>&1 || true
`;
}

/** What a `.tar.gz` holds: one folder that runs where it lies, and can install itself. */
export function portableFiles(parts: Parts): Entry[] {
  const files = installedFiles(parts);
  const script = { name: 'install.sh', content: installScript(parts.app, files), isProgram: true };
  return within(parts.app.packageName, [...files, script]);
}
