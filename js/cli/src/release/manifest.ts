// The update manifest. `docs/updates.md` describes it, and apps that have shipped read it.
import { type KeyObject, sign } from 'node:crypto';
import { existsSync } from 'node:fs';
import { Failure } from '../errors.ts';
import { readText } from './files.ts';

const FORMAT = 1;
/** Comes before what is signed, so that nothing else that the key signs can pass for a release. */
const CONTEXT = 'rvst-update-1\n';
/** What an app reads of a manifest at most. */
const MAX_BYTES = 4 << 20;

export interface Release {
  id: string;
  platform: string;
  version: string;
  notes: string;
  url: string;
  size: number;
  sha256: string;
}

interface Entry {
  /** JSON in a string, so that the signed bytes outlast any formatting of the manifest. */
  release: string;
  signature: string;
}

export function signRelease(release: Release, key: KeyObject): Entry {
  const json = JSON.stringify(release);
  const signature = sign(null, Buffer.from(CONTEXT + json), key).toString('base64');
  return { release: json, signature };
}

/** The entries of this app's manifest, which stay for the platforms that are not signed again. */
export function entriesIn(file: string, id: string): Record<string, Entry> {
  if (!existsSync(file)) return {};
  const text = readText(file);
  try {
    const manifest = JSON.parse(text) as { format: unknown; platforms: Record<string, Entry> };
    const isOwn = (entry: Entry) => (JSON.parse(entry.release) as Release).id === id;
    if (manifest.format === FORMAT && Object.values(manifest.platforms).every(isOwn))
      return manifest.platforms;
  } catch {
    // It is refused as any other file is.
  }
  throw new Failure(`${file} is not an update manifest of ${id}; move it, or give another --out`);
}

export function manifestText(platforms: Record<string, Entry>): string {
  const text = `${JSON.stringify({ format: FORMAT, platforms }, null, 2)}\n`;
  if (Buffer.byteLength(text) <= MAX_BYTES) return text;
  throw new Failure(`the manifest would be larger than ${MAX_BYTES >> 20} MB; shorten the notes`);
}
