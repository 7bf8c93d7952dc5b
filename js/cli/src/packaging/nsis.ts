// The script of a Windows installer for one user: https://nsis.sourceforge.io/Docs/Chapter4.html.
import { companyOf, type Details } from './details.ts';
import { fileName } from './text.ts';
import { windowsVersion } from './windows.ts';

/** The script's files, which lie beside it under fixed names so that no path is written into it. */
export const NSIS_FILES = {
  licenses: 'licenses.txt',
  icon: 'icon.ico',
  output: 'setup.out',
  uninstaller: 'uninstall.exe',
};

export const installedProgram = ({ id }: Details) =>
  /^uninstall$/i.test(id) ? `${id}-app.exe` : `${id}.exe`;

/**
 * For use between double quotes. NSIS's own escape, `$$`, does not stop its preprocessor from
 * reading what follows, so both special characters come from variables as the installer runs.
 */
const literal = (text: string) =>
  text.replace(/["$]/g, (each) => (each === '$' ? '$Dollar' : '$Quote'));

const CLASSES = String.raw`Software\Classes`;
const COMMAND = `'"$Program" "%1"'`;
const ICON = `'"$Program",0'`;

type Steps = [install: string, uninstall: string];

/** A key that is wholly the app's. */
function ownKey(key: string, values: [subkey: string, name: string, quoted: string][]): Steps {
  const writes = values.map(
    ([subkey, name, quoted]) => `  WriteRegStr HKCU "${key}${subkey}" "${name}" ${quoted}\n`,
  );
  return [writes.join(''), `  DeleteRegKey HKCU "${key}"\n`];
}

const handler = (key: string, name: string) =>
  ownKey(key, [
    ['', '', `"${literal(name)}"`],
    [String.raw`\DefaultIcon`, '', ICON],
    [String.raw`\shell\open\command`, '', COMMAND],
  ]);

/** Offers the app under "Open with", and makes it the default only where there is none. */
function fileType(extension: string, progId: string): Steps {
  const key = `${CLASSES}\\.${extension}`;
  return [
    String.raw`  WriteRegStr HKCU "${key}\OpenWithProgids" "${progId}" ""
  ReadRegStr $0 HKCR ".${extension}" ""
  ReadRegStr $1 HKCU "${key}" ""
  StrCmp "$0$1" "" 0 +2
    WriteRegStr HKCU "${key}" "" "${progId}"
`,
    String.raw`  DeleteRegValue HKCU "${key}\OpenWithProgids" "${progId}"
  DeleteRegKey /ifempty HKCU "${key}\OpenWithProgids"
  ReadRegStr $0 HKCU "${key}" ""
  StrCmp $0 "${progId}" 0 +2
    DeleteRegValue HKCU "${key}" ""
  DeleteRegKey /ifempty HKCU "${key}"
`,
  ];
}

/** Takes a scheme only if no other app has it, and gives it up only if it is still this app's. */
function urlScheme(scheme: string, index: number): Steps {
  const key = `${CLASSES}\\${scheme}`;
  const [write, remove] = handler(key, `URL:${scheme}`);
  return [
    `  EnumRegKey $0 HKCR "${scheme}" 0
  EnumRegKey $1 HKCU "${key}" 0
  StrCmp "$0$1" "" 0 taken${index}
${write}  WriteRegStr HKCU "${key}" "URL Protocol" ""
  taken${index}:
`,
    String.raw`  ReadRegStr $0 HKCU "${key}\shell\open\command" ""
  StrCmp $0 ${COMMAND} 0 +2
  ${remove}`,
  ];
}

/** https://learn.microsoft.com/windows/win32/shell/default-programs */
function associations(app: Details): Steps[] {
  const { uniqueId, extensions, urlSchemes } = app;
  if (extensions.length + urlSchemes.length === 0) return [];
  const capabilities = `${CLASSES}\\${uniqueId}.Capabilities`;
  const forUrls = `${uniqueId}.Url`;
  const forFiles = (extension: string) => `${uniqueId}.File.${extension}`;
  const list = String.raw`HKCU "Software\RegisteredApplications" "${uniqueId}"`;
  return [
    ...extensions.flatMap(({ extension, name }) => [
      handler(`${CLASSES}\\${forFiles(extension)}`, name),
      fileType(extension, forFiles(extension)),
    ]),
    ...(urlSchemes.length > 0 ? [handler(`${CLASSES}\\${forUrls}`, app.name)] : []),
    ...urlSchemes.map(urlScheme),
    ownKey(capabilities, [
      ['', 'ApplicationName', `"${literal(app.name)}"`],
      ['', 'ApplicationDescription', `"${literal(app.description ?? app.name)}"`],
      ...extensions.map(({ extension }): [string, string, string] => [
        String.raw`\FileAssociations`,
        `.${extension}`,
        `"${forFiles(extension)}"`,
      ]),
      ...urlSchemes.map((scheme): [string, string, string] => [
        String.raw`\URLAssociations`,
        scheme,
        `"${forUrls}"`,
      ]),
    ]),
    [`  WriteRegStr ${list} "${capabilities}"\n`, `  DeleteRegValue ${list}\n`],
  ];
}

/** The app's line in Windows' list of installed apps. */
function uninstallEntry(app: Details, kibibytes: number): Steps {
  const key = `Software\\Microsoft\\Windows\\CurrentVersion\\Uninstall\\${app.uniqueId}`;
  const [write, remove] = ownKey(key, [
    ['', 'DisplayName', `"${literal(app.name)}"`],
    ['', 'DisplayVersion', `"${literal(app.version)}"`],
    ['', 'Publisher', `"${literal(companyOf(app) ?? '')}"`],
    ['', 'DisplayIcon', ICON],
    ['', 'InstallLocation', '"$INSTDIR"'],
    ['', 'UninstallString', String.raw`'"$INSTDIR\uninstall.exe"'`],
    ['', 'QuietUninstallString', String.raw`'"$INSTDIR\uninstall.exe" /S'`],
  ]);
  const numbers = Object.entries({ NoModify: 1, NoRepair: 1, EstimatedSize: kibibytes }).map(
    ([name, value]) => `  WriteRegDWORD HKCU "${key}" "${name}" ${value}\n`,
  );
  return [write + numbers.join(''), remove];
}

/** Ids, extensions and schemes have no character that means anything to NSIS. */
export function nsisScript(app: Details, programBytes: number): string {
  const program = installedProgram(app);
  // The app writes this one itself, before its first notification.
  const notifier = ownKey(`${CLASSES}\\AppUserModelId\\${app.id}`, []);
  const steps = [
    uninstallEntry(app, Math.ceil(programBytes / 1024)),
    notifier,
    ...associations(app),
  ];
  const shortcut = `"$SMPROGRAMS\\${literal(fileName(app.name, `${app.id} app`))}.lnk"`;
  const name = literal(app.name);
  const icons = `Icon "${NSIS_FILES.icon}"\nUninstallIcon "${NSIS_FILES.icon}"`;
  return `Unicode true
; NSIS for Windows comes with 32-bit stubs only, and those serve as well.
!if /FileExists "\${NSISDIR}/Stubs/lzma_solid-amd64-unicode"
  Target amd64-unicode
!endif
SetCompressor /SOLID lzma
; A first run hands the uninstaller out to be signed, and the second packs the signed one.
!ifdef COPY_UNINSTALLER
  !uninstfinalize '\${COPY_UNINSTALLER} "%1" ${NSIS_FILES.uninstaller}' = 0
!endif
RequestExecutionLevel user
ManifestDPIAware true
XPStyle on
AllowSkipFiles off
Var Dollar
Var Quote
Var Program
Name "${name}" "${name.replaceAll('&', '&&')}"
BrandingText " "
OutFile "${NSIS_FILES.output}"
InstallDir "$LOCALAPPDATA\\Programs\\${app.uniqueId}"
InstallDirRegKey HKCU "Software\\Microsoft\\Windows\\CurrentVersion\\Uninstall\\${app.uniqueId}" InstallLocation
${app.icon ? icons : ''}
VIProductVersion ${windowsVersion(app)}
VIAddVersionKey FileVersion ${windowsVersion(app)}
VIAddVersionKey FileDescription "${app.id} setup"
Page instfiles
UninstPage uninstConfirm
UninstPage instfiles

!macro Start
  StrCpy $Dollar "$$"
  StrCpy $Quote '"'
  StrCpy $Program "$INSTDIR\\${program}"
!macroend

; Windows refuses to delete a program that runs.
!macro RemoveProgram
  again:
  Delete $Program
  IfFileExists $Program 0 removed
    MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "Close ${name} first." /SD IDCANCEL IDRETRY again
    Delete "$Program.new"
    SetErrorLevel 2
    Abort
  removed:
!macroend

!macro TellExplorer
  System::Call 'shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)'
!macroend

Function .onInit
  !insertmacro Start
FunctionEnd

Function un.onInit
  !insertmacro Start
FunctionEnd

Section
  SetOutPath $INSTDIR
  ; First, so that a full disk leaves the old version whole.
  !ifndef COPY_UNINSTALLER
    File "/oname=${program}.new" "${program}"
  !endif
  !insertmacro RemoveProgram
  ; The old version may have registered what this one does not.
  IfFileExists "$INSTDIR\\uninstall.exe" 0 +2
    ExecWait '"$INSTDIR\\uninstall.exe" /S _?=$INSTDIR'
  Rename "$Program.new" $Program
  File "${NSIS_FILES.licenses}"
  !if /FileExists "${NSIS_FILES.uninstaller}"
    File "${NSIS_FILES.uninstaller}"
  !else
    WriteUninstaller "$INSTDIR\\uninstall.exe"
  !endif
  CreateShortcut ${shortcut} $Program
${steps.map(([install]) => install).join('')}  !insertmacro TellExplorer
SectionEnd

; Removes files by name, since the folder may hold others. The user's data lies elsewhere.
Section Uninstall
  !insertmacro RemoveProgram
  Delete "$Program.old*"
  FindFirst $0 $1 "$INSTDIR\\.rvst-update*"
  next:
  StrCmp $1 "" done
    Delete "$INSTDIR\\$1"
    RMDir /r "$INSTDIR\\$1"
    FindNext $0 $1
    Goto next
  done:
  FindClose $0
  Delete ${shortcut}
${steps.map(([, uninstall]) => uninstall).join('')}  Delete "$INSTDIR\\${NSIS_FILES.licenses}"
  Delete "$INSTDIR\\uninstall.exe"
  RMDir $INSTDIR
  !insertmacro TellExplorer
SectionEnd
`;
}
