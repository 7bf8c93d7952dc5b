// A Windows program with its icon, version and manifest.
import { NtExecutable, NtExecutableResource, Resource } from 'resedit';
import { companyOf, type Details, type Parts, versionNumbers } from './details.ts';
import { windowsIcons } from './icons.ts';

const LANGUAGE = { lang: 1033, codepage: 1200 };
const [RT_ICON, RT_GROUP_ICON, RT_VERSION, RT_MANIFEST] = [3, 14, 16, 24];
const CONSOLE_SUBSYSTEM = 3;

/**
 * https://learn.microsoft.com/windows/win32/sbscs/application-manifests. Dialogs with labels of
 * their own need Common Controls 6, and the GUID stands for Windows 10 and 11.
 */
const MANIFEST = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<assembly xmlns="urn:schemas-microsoft-com:asm.v1" manifestVersion="1.0">
  <dependency><dependentAssembly>
    <assemblyIdentity type="win32" name="Microsoft.Windows.Common-Controls" version="6.0.0.0" processorArchitecture="*" publicKeyToken="6595b64144ccf1df" language="*"/>
  </dependentAssembly></dependency>
  <trustInfo xmlns="urn:schemas-microsoft-com:asm.v3"><security><requestedPrivileges>
    <requestedExecutionLevel level="asInvoker" uiAccess="false"/>
  </requestedPrivileges></security></trustInfo>
  <compatibility xmlns="urn:schemas-microsoft-com:compatibility.v1"><application>
    <supportedOS Id="{8e0f7a12-bfb3-4fe8-b9a5-48fd50a15a9a}"/>
  </application></compatibility>
  <application xmlns="urn:schemas-microsoft-com:asm.v3"><windowsSettings>
    <dpiAwareness xmlns="http://schemas.microsoft.com/SMI/2016/WindowsSettings">PerMonitorV2, PerMonitor</dpiAwareness>
    <longPathAware xmlns="http://schemas.microsoft.com/SMI/2016/WindowsSettings">true</longPathAware>
  </windowsSettings></application>
</assembly>
`;

/** Windows has sixteen bits for each number. */
export const windowsVersion = ({ version }: Details) =>
  `${versionNumbers(version)
    .map((each) => Math.min(each, 0xffff))
    .join('.')}.0`;

function versionInfo(app: Details, fileName: string): Resource.VersionInfo {
  const info = Resource.VersionInfo.createEmpty();
  const company = companyOf(app);
  info.lang = LANGUAGE.lang;
  info.setFileVersion(windowsVersion(app), LANGUAGE.lang);
  info.setProductVersion(windowsVersion(app), LANGUAGE.lang);
  info.setStringValues(LANGUAGE, {
    ProductName: app.name,
    // Task Manager and "Open with" show this as the app's name.
    FileDescription: app.name,
    ProductVersion: app.version,
    FileVersion: app.version,
    OriginalFilename: fileName,
    ...(company && { CompanyName: company }),
    ...(app.description && { Comments: app.description }),
  });
  return info;
}

export function windowsProgram({ app, launcher, licenses, payload }: Parts, name: string): Buffer {
  // A signature that the launcher has would no longer hold.
  const image = NtExecutable.from(launcher, { ignoreCert: true });
  const resources = NtExecutableResource.from(image);
  const replaced: unknown[] = [RT_VERSION, RT_MANIFEST];
  if (app.icon) replaced.push(RT_ICON, RT_GROUP_ICON);
  resources.entries = resources.entries.filter(({ type }) => !replaced.includes(type));
  if (app.icon) {
    const icons = windowsIcons(app.icon);
    Resource.IconGroupEntry.replaceIconsForResource(resources.entries, 1, LANGUAGE.lang, icons);
  }
  versionInfo(app, name).outputToResourceEntries(resources.entries);
  const bin = new Uint8Array(Buffer.from(MANIFEST)).buffer;
  resources.entries.push({ type: RT_MANIFEST, id: 1, ...LANGUAGE, bin });
  resources.outputResource(image);
  // Otherwise it gets no console, and a shell does not wait for it.
  if (app.terminal) image.newHeader.optionalHeader.subsystem = CONSOLE_SUBSYSTEM;
  return Buffer.concat([new Uint8Array(image.generate()), licenses, payload]);
}
