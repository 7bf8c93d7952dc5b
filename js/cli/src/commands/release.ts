// `rvst release`: the key pair and the signed manifest, for updates.
import { createHash } from 'node:crypto';
import path from 'node:path';
import { Failure, printable, UsageError } from '../errors.ts';
import { parse } from '../flags.ts';
import { readBytes, readText, writeWhole } from '../release/files.ts';
import { identify } from '../release/identify.ts';
import { createKey, defaultKeyFile, loadKey, publicKeyOf } from '../release/keys.ts';
import { entriesIn, manifestText, signRelease } from '../release/manifest.ts';

/** https://semver.org/#backusnaur-form-grammar-for-valid-semver-versions */
const NUMBER = '(0|[1-9]\\d*)';
const LABEL = `(${NUMBER}|\\d*[a-z-][\\da-z-]*)`;
const VERSION = new RegExp(
  `^${NUMBER}(\\.${NUMBER}){2}(-${LABEL}(\\.${LABEL})*)?(\\+[\\da-z-]+(\\.[\\da-z-]+)*)?$`,
  'i',
);
const LOOPBACK = /^((.+\.)?localhost|127(\.\d+){3}|\[::1\])$/;

function isSecure(address: string): boolean {
  if (!URL.canParse(address)) return false;
  const { protocol, hostname } = new URL(address);
  return protocol === 'https:' || (protocol === 'http:' && LOOPBACK.test(hostname));
}

function keygen(args: string[]): void {
  const { values } = parse(args, { key: { type: 'string' } }, 0);
  const file = path.resolve(values.key ?? defaultKeyFile());
  console.log(publicKeyOf(createKey(file)));
  console.error(
    "That is the public key, for `updates.publicKey` in the Vite plugin's options.\n" +
      `The private key is in ${printable(file)}. Keep it secret, and keep a copy: ` +
      'without it, the apps that you have shipped take no update.',
  );
}

/** Refuses a package that, once installed, would take no further update. */
function loadPackage(file: string, publicKey: string, changesKey: boolean) {
  const bytes = readBytes(file);
  const { id, platform, ending, version = '', updates, packageManager } = identify(file, bytes);
  const refuse = (reason: string) => new Failure(`cannot sign ${file}: ${reason}`);
  if (!VERSION.test(version)) throw refuse(`its version must be like 1.2.3, not '${version}'`);
  if (packageManager) throw refuse(`it was made for a package manager (${packageManager})`);
  if (!updates) throw refuse('its Vite plugin has no `updates`');
  if (!isSecure(updates.url)) throw refuse('its `updates.url` must start with https://');
  const itsKey = updates.publicKey.trim();
  if (!/^[A-Za-z\d+/]{43}=$/.test(itsKey))
    throw refuse('its `updates.publicKey` is not what `rvst release keygen` prints');
  if (itsKey !== publicKey && !changesKey) {
    throw refuse(
      `its \`updates.publicKey\` is not that of this key, ${publicKey}. ` +
        'If this version moves the app to a new key, add --change-key',
    );
  }
  const name = `${id}-${version}-${platform}${ending}`.replace(/[^\w.-]/g, '_');
  const manifestName = /\/(\w[\w.-]*)$/.exec(new URL(updates.url).pathname)?.[1] ?? 'updates.json';
  return { bytes, id, platform, version, name, manifestName };
}

function sign(args: string[]): void {
  const { values, positionals } = parse(
    args,
    {
      key: { type: 'string' },
      out: { type: 'string', short: 'o', default: 'release/updates' },
      notes: { type: 'string' },
      'notes-file': { type: 'string' },
      'base-url': { type: 'string' },
      'change-key': { type: 'boolean', default: false },
    },
    Infinity,
  );
  const { out, 'notes-file': notesFile, 'base-url': baseUrl } = values;
  if (positionals.length === 0) throw new UsageError('name the packages to sign');
  if (notesFile !== undefined && values.notes !== undefined)
    throw new UsageError('give --notes or --notes-file, not both');
  if (baseUrl !== undefined && (!isSecure(baseUrl) || /[?#]/.test(baseUrl)))
    throw new UsageError(`--base-url is the https address of a folder, not '${baseUrl}'`);
  const folderUrl = baseUrl?.replace(/\/?$/, '/') ?? '';
  const notes = notesFile === undefined ? (values.notes ?? '') : readText(notesFile);
  const key = loadKey(values.key);

  const packages = positionals.map((it) => loadPackage(it, publicKeyOf(key), values['change-key']));
  const first = packages[0]!;
  if (packages.some(({ id }) => id !== first.id))
    throw new Failure('the packages are of different apps; sign each app on its own');
  if (new Set(packages.map(({ platform }) => platform)).size < packages.length)
    throw new Failure('two of the packages are for the same platform');

  const manifestFile = path.resolve(out, first.manifestName);
  const entries = entriesIn(manifestFile, first.id);
  for (const { bytes, id, platform, version, name } of packages) {
    const sha256 = createHash('sha256').update(bytes).digest('hex');
    const [url, size] = [folderUrl + name, bytes.length];
    entries[platform] = signRelease({ id, platform, version, notes, url, size, sha256 }, key);
  }
  const text = manifestText(entries);
  // The manifest comes last, so that it never names a file that is missing.
  for (const { bytes, name } of packages) {
    writeWhole(path.resolve(out, name), bytes);
    console.log(printable(path.resolve(out, name)));
  }
  writeWhole(manifestFile, text);
  console.log(printable(manifestFile));
}

export function release([action, ...args]: string[]): void {
  if (action === 'keygen') return keygen(args);
  if (action === 'sign') return sign(args);
  throw new UsageError('release is followed by keygen or sign');
}
