// Makes a package in each format, and puts it in place only once it is whole and signed.
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import path from 'node:path';
import { Failure, UsageError } from '../errors.ts';
import { architectureOf, deb } from './deb.ts';
import type { Details, Parts } from './details.ts';
import { type Entry, readEntries, tarGz, writeEntries } from './files.ts';
import { ico } from './icons.ts';
import { looseFiles, portableFiles } from './linux.ts';
import { BUNDLE_PAYLOAD, bundleFiles } from './macos.ts';
import { installedProgram, NSIS_FILES, nsisScript } from './nsis.ts';
import { type System, systemOf, type Target, TARGETS } from './targets.ts';
import { fileName } from './text.ts';
import { hdiutil, makensis, sign } from './tools.ts';
import { windowsProgram } from './windows.ts';

export const FORMATS = ['exe', 'deb', 'tar', 'nsis', 'app', 'dmg'] as const;
export type Format = (typeof FORMATS)[number];

interface Job {
  parts: Parts;
  /** The name of the result, which is to be made in `folder`. */
  name: string;
  folder: string;
  /** An empty folder for what goes into the result. */
  work: string;
  /** Signs a program that goes into the result. The result itself is signed afterwards. */
  signPart?: (file: string) => void;
}

export interface Maker {
  ending: string;
  /** The usual name, without that ending. */
  stem(app: Details, target: Target): string;
  /** Returns the files to write, unless it writes the result itself. */
  make(job: Job): Entry[] | Promise<Entry[]>;
}

const versionOf = (app: Details) => app.version.replace(/[^\w.+-]/g, '-');
const plain = (app: Details) => app.id;
const labelled = (app: Details, target: Target) => `${app.id}-${versionOf(app)}-${target}`;
const licensesBeside = ({ parts, name }: Job) => ({
  name: `${name}.licenses.txt`,
  content: parts.licenses,
});

/** Under the name that people see, since Finder shows a bundle by its folder's. */
function signedBundle({ parts, work, signPart }: Job): void {
  const name = `${fileName(parts.app.name, parts.app.id)}.app`;
  writeEntries(work, bundleFiles(parts, name));
  signPart?.(path.join(work, name));
}

function installer({ parts, name, folder, work, signPart }: Job): Entry[] {
  const { app, licenses } = parts;
  const program = installedProgram(app);
  const content = windowsProgram(parts, program);
  writeEntries(work, [
    { name: program, content },
    { name: NSIS_FILES.licenses, content: licenses },
    { name: 'setup.nsi', content: nsisScript(app, content.length) },
    ...(app.icon ? [{ name: NSIS_FILES.icon, content: ico(app.icon) }] : []),
  ]);
  const script = path.join(work, 'setup.nsi');
  if (signPart) {
    signPart(path.join(work, program));
    makensis(script, `-DCOPY_UNINSTALLER=${process.platform === 'win32' ? 'copy' : 'cp'}`);
    signPart(path.join(work, NSIS_FILES.uninstaller));
  }
  makensis(script);
  renameSync(path.join(work, NSIS_FILES.output), path.join(folder, name));
  return [];
}

const BUNDLE: Maker = {
  ending: '.app',
  stem: plain,
  make: ({ parts, name }) => bundleFiles(parts, name),
};

const MAKERS: Record<System, Partial<Record<Format, Maker>>> = {
  linux: {
    exe: {
      ending: '',
      stem: plain,
      make: (job) => [...looseFiles(job.parts, job.name), licensesBeside(job)],
    },
    deb: {
      ending: '.deb',
      stem: (app, target) => `${app.id}_${versionOf(app)}_${architectureOf(target)}`,
      make: async ({ parts, name }) => [{ name, content: await deb(parts) }],
    },
    tar: {
      ending: '.tar.gz',
      stem: labelled,
      make: async ({ parts, name }) => [{ name, content: await tarGz(portableFiles(parts)) }],
    },
  },
  win32: {
    exe: {
      ending: '.exe',
      stem: plain,
      make: (job) => [
        { name: job.name, content: windowsProgram(job.parts, job.name), isProgram: true },
        licensesBeside(job),
      ],
    },
    nsis: { ending: '.exe', stem: (app) => `${app.id}-${versionOf(app)}-setup`, make: installer },
  },
  darwin: {
    exe: BUNDLE,
    app: BUNDLE,
    tar: {
      ending: '.tar.gz',
      stem: labelled,
      async make(job) {
        signedBundle(job);
        const files = readEntries(job.work, (name) => name.includes('/Contents/MacOS/'));
        return [{ name: job.name, content: await tarGz(files) }];
      },
    },
    dmg: {
      ending: '.dmg',
      stem: labelled,
      make(job) {
        const { app } = job.parts;
        signedBundle(job);
        // Windows lets few users make links, and has no hdiutil either.
        if (process.platform !== 'win32')
          symlinkSync('/Applications', path.join(job.work, 'Applications'));
        hdiutil(job.work, fileName(app.name, app.id), path.join(job.folder, job.name));
        return [];
      },
    },
  },
};

export function makerFor(format: Format, target: Target): Maker {
  const maker = MAKERS[systemOf(target)][format];
  if (maker) return maker;
  const fitting = TARGETS.filter((each) => MAKERS[systemOf(each)][format]);
  throw new UsageError(
    `--format ${format} is not for ${target}; it needs --target ${fitting.join(' or ')}`,
  );
}

/** Adds the format's ending if `out` lacks it, and refuses to replace a folder that is no package. */
export function resultPath({ ending }: Maker, out: string): string {
  const hasEnding =
    out.toLowerCase().endsWith(ending) || (ending === '.tar.gz' && /\.tgz$/i.test(out));
  const file = path.resolve(hasEnding ? out : out + ending);
  const isFolder = statSync(file, { throwIfNoEntry: false })?.isDirectory();
  if (isFolder && !(ending === '.app' && existsSync(path.join(file, BUNDLE_PAYLOAD))))
    throw new Failure(`${file} is a folder; --out names the program itself`);
  return file;
}

/** Writes the package, and returns what it wrote with the package itself first. */
export async function writePackage(
  maker: Maker,
  parts: Parts,
  out: string,
  hook?: string,
): Promise<string[]> {
  const [destination, name] = [path.dirname(out), path.basename(out)];
  const signPart =
    hook === undefined ? undefined : (file: string) => sign(hook, file, parts.target);
  mkdirSync(destination, { recursive: true });
  // On the same disk, since a rename works while the old program runs and never leaves half of one.
  const draft = mkdtempSync(path.join(destination, '.rvst-package-'));
  try {
    const [folder, work] = [path.join(draft, 'out'), path.join(draft, 'work')];
    for (const each of [folder, work]) mkdirSync(each);
    const entries = await maker.make({ parts, name, folder, work, signPart });
    writeEntries(folder, entries);
    signPart?.(path.join(folder, name));
    if (maker.ending === '.app' && existsSync(out)) renameSync(out, path.join(draft, 'old'));
    // The hook may have added a signature in a file of its own.
    const made = entries.map((entry) => entry.name.replace(/\/.*/s, ''));
    return [...new Set([name, ...made, ...readdirSync(folder)])].map((each) => {
      renameSync(path.join(folder, each), path.join(destination, each));
      return path.join(destination, each);
    });
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}
