// What a package says about its app, checked and in one shape for every format.
import { lookup } from 'mrmime';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { domainToASCII } from 'node:url';
import { checkOptions, type FileType } from '../../../vite-plugin/src/options.ts';
import { Failure, messageOf } from '../errors.ts';
import type { AppInfo, Placed } from './contents.ts';
import type { Target } from './targets.ts';
import { oneLine } from './text.ts';

export interface Extension {
  /** In lower case, with no dot before it. */
  extension: string;
  name: string;
  mimeType: string;
  /** Whether systems know the type without the app. */
  isCommon: boolean;
}

/** Each text is one line. */
export interface Details {
  id: string;
  /** Names what is installed, since no other app has it. */
  uniqueId: string;
  /** The same in the few characters that a Debian package's name may have. */
  packageName: string;
  name: string;
  version: string;
  description: string | undefined;
  publisher: string | undefined;
  terminal: boolean;
  /** A PNG. */
  icon: Buffer | undefined;
  extensions: Extension[];
  urlSchemes: string[];
}

/** All that a package is made from. */
export interface Parts {
  app: Details;
  target: Target;
  launcher: Buffer;
  /** With the ending by which the launcher finds it. */
  payload: Buffer;
  /** The native code that a macOS bundle has beside its program. */
  helpers: Placed[];
  licenses: Buffer;
  withNode: boolean;
}

/** Keeps every installed path within a plain tar header, which is all that dpkg reads. */
const LONGEST_NAME = 80;

/** https://www.debian.org/doc/debian-policy/ch-controlfields.html#source */
function plainName(id: string): string {
  const ascii = /\P{ASCII}/u.test(id) ? domainToASCII(id) : id;
  const name = ascii.toLowerCase().replace(/[^a-z\d+.-]/g, '-');
  return (/^[a-z\d]./.test(name) ? name : `app-${name}`).slice(0, LONGEST_NAME);
}

function extensionsOf(types: FileType[], packageName: string): Extension[] {
  const all = types.flatMap(({ extensions, name, mimeType }) =>
    extensions.map((given): Extension => {
      const extension = given.replace(/^\./, '').toLowerCase();
      const usual = extension.includes('.') ? undefined : lookup(extension);
      // To claim that type would be to claim every file that has no other.
      const common = usual === 'application/octet-stream' ? undefined : usual;
      const own = `application/x-${plainName(`${packageName.slice(0, 50)}-${extension}`)}`;
      return {
        extension,
        name: oneLine(name ?? '') || `${extension.toUpperCase()} file`,
        mimeType: mimeType ?? common ?? own,
        isCommon: !!common && (mimeType ?? common) === common,
      };
    }),
  );
  return [...new Map(all.map((each) => [each.extension, each])).values()];
}

function readIcon(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    throw new Failure(`cannot read the icon: ${messageOf(error)}`);
  }
}

export function detailsOf(info: AppInfo): Details {
  const given = {
    description: info.description ?? undefined,
    publisher: info.publisher ?? undefined,
    fileTypes: info.fileTypes ?? [],
    urlSchemes: info.urlSchemes ?? [],
  };
  try {
    // The manifest may have been written by hand.
    checkOptions(given);
  } catch (error) {
    throw new Failure(`${path.join(info.root, 'rvst.json')}: ${messageOf(error)}`);
  }
  const packageName = plainName(info.dataId);
  return {
    id: info.id,
    uniqueId: info.dataId,
    packageName,
    name: oneLine(info.name ?? '') || info.id,
    version: oneLine(info.version ?? '').replace(/^v(?=\d)/, '') || '0.0.0',
    description: oneLine(given.description ?? '') || undefined,
    publisher: oneLine(given.publisher ?? '') || undefined,
    terminal: info.terminal,
    icon: info.icon ? readIcon(path.join(info.root, info.icon)) : undefined,
    extensions: extensionsOf(given.fileTypes, packageName),
    urlSchemes: [...new Set(given.urlSchemes.map((scheme) => scheme.toLowerCase()))],
  };
}

/** The three numbers that a version starts with, for the fields that take nothing else. */
export function versionNumbers(version: string): [number, number, number] {
  const [, ...numbers] = /^(\d*)(?:\.(\d+))?(?:\.(\d+))?/.exec(version)!;
  return numbers.map((each) => Number(each ?? 0)) as [number, number, number];
}

/** The publisher without an email address. */
export const companyOf = ({ publisher }: Details) => publisher?.replace(/\s*<[^<>]*@.*>$/, '');
