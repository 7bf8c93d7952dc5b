// A macOS app bundle. Its program is left as it is, so that the bundle can be signed.
import { readFileSync } from 'node:fs';
import { type Details, type Parts, versionNumbers } from './details.ts';
import { type Entry, within } from './files.ts';
import { icns } from './icons.ts';
import { escapeXml } from './text.ts';

export const BUNDLE_PAYLOAD = 'Contents/Resources/app.rvst';

type Value = string | true | Value[] | { [key: string]: Value | undefined };

function element(value: Value): string {
  if (value === true) return '<true/>';
  if (typeof value === 'string') return `<string>${escapeXml(value)}</string>`;
  if (Array.isArray(value)) return `<array>${value.map(element).join('')}</array>`;
  const entries = Object.entries(value).flatMap(([key, each]) =>
    each ? `<key>${key}</key>${element(each)}\n` : [],
  );
  return `<dict>\n${entries.join('')}</dict>`;
}

/** https://developer.apple.com/documentation/bundleresources/information-property-list */
function propertyList(app: Details): string {
  const identifier = app.id.replace(/[^\w.-]|_/g, '-');
  const documentTypes = app.extensions.map(({ extension, name, isCommon }) => ({
    CFBundleTypeName: name,
    CFBundleTypeExtensions: [extension],
    CFBundleTypeRole: 'Editor',
    LSHandlerRank: isCommon ? 'Alternate' : 'Default',
  }));
  const urlTypes = [{ CFBundleURLName: identifier, CFBundleURLSchemes: app.urlSchemes }];
  const fields = element({
    CFBundleExecutable: app.id,
    CFBundleIdentifier: identifier,
    CFBundleName: app.name,
    CFBundlePackageType: 'APPL',
    CFBundleShortVersionString: app.version,
    CFBundleVersion: versionNumbers(app.version).join('.'),
    CFBundleIconFile: app.icon && 'icon.icns',
    CFBundleDocumentTypes: documentTypes.length > 0 ? documentTypes : undefined,
    CFBundleURLTypes: app.urlSchemes.length > 0 ? urlTypes : undefined,
    NSHighResolutionCapable: true,
  });
  return `<?xml version="1.0" encoding="UTF-8"?>\n<plist version="1.0">${fields}</plist>\n`;
}

export function bundleFiles(parts: Parts, name: string): Entry[] {
  const { app, launcher, helpers, payload, licenses } = parts;
  return within(name, [
    { name: `Contents/MacOS/${app.id}`, content: launcher, isProgram: true },
    ...helpers.map(([name, file]) => ({ name, content: readFileSync(file), isProgram: true })),
    { name: 'Contents/Info.plist', content: propertyList(app) },
    { name: BUNDLE_PAYLOAD, content: payload },
    { name: 'Contents/Resources/licenses.txt', content: licenses },
    ...(app.icon ? [{ name: 'Contents/Resources/icon.icns', content: icns(app.icon) }] : []),
  ]);
}
