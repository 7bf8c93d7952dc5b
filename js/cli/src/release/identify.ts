// Reads from a package which app, version and platform it is, so that no release is mislabelled.
import { gunzipSync } from 'node:zlib';
import { Failure } from '../errors.ts';
import { programName, targetsOf } from '../packaging/targets.ts';

/** Follows the payload and its length. */
const MARKER = 'rvst-payload-end';
const TAR_BLOCK = 512;

/** What a release needs of the `rvst.json` in a package. */
interface PackedManifest {
  id: string;
  version?: string;
  updates?: { url: string; publicKey: string };
  packageManager?: string;
}

export interface Identity extends PackedManifest {
  platform: string;
  /** Of the file that is published. */
  ending: string;
}

const isGzip = (bytes: Buffer) => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** The program of the `.app` in a tar archive, where each file starts a block. */
function macPlatform(tar: Buffer): string | undefined {
  for (let at = 0; at + 16 <= tar.length; at += TAR_BLOCK) {
    const isProgram = tar.readUInt32LE(at) === 0xfeedfacf && tar.readUInt32LE(at + 12) === 2;
    if (isProgram) return targetsOf(tar.subarray(at))[0];
  }
  return undefined;
}

/** `crates/rvst-runtime/src/bundle/archive.rs` describes the format. */
function manifestIn(bytes: Buffer): PackedManifest | undefined {
  const end = bytes.lastIndexOf(MARKER) - 8;
  if (end < 0) return undefined;
  const payload = bytes.subarray(end - Number(bytes.readBigUInt64LE(end)), end);
  const number = (at: number) => Number(payload.readBigUInt64LE(at));
  for (let at = number(payload.length - 8); at < payload.length - 8;) {
    const nameEnd = at + 4 + payload.readUInt32LE(at);
    if (payload.toString('utf8', at + 4, nameEnd) === 'app/rvst.json') {
      const json = payload.subarray(number(nameEnd)).subarray(0, number(nameEnd + 8));
      return JSON.parse((isGzip(json) ? gunzipSync(json) : json).toString()) as PackedManifest;
    }
    at = nameEnd + 16;
  }
  return undefined;
}

function read(bytes: Buffer): Identity | undefined {
  const of = (holder: Buffer, platform: string | undefined, ending: string) => {
    const manifest = platform && manifestIn(holder);
    return manifest ? { ...manifest, platform, ending } : undefined;
  };
  const [target] = targetsOf(bytes);
  if (target && !target.startsWith('darwin')) return of(bytes, target, programName('', target));
  if (!isGzip(bytes)) return undefined;
  const tar = gunzipSync(bytes);
  return of(tar, macPlatform(tar), '.tar.gz');
}

export function identify(file: string, bytes: Buffer): Identity {
  let identity;
  try {
    identity = read(bytes);
  } catch {
    throw new Failure(`${file} is damaged or cut short`);
  }
  if (identity) return identity;
  throw new Failure(
    `${file} is no update. Sign the program that \`rvst package\` makes for Linux or Windows, ` +
      'or what it makes for macOS with --format tar',
  );
}
