// The Ed25519 key that signs updates.
import {
  createPrivateKey,
  createPublicKey,
  generateKeyPairSync,
  type KeyObject,
} from 'node:crypto';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { Failure, messageOf } from '../errors.ts';
import { readText } from './files.ts';

/** Outside every project, so that it is not committed by mistake. */
export const defaultKeyFile = () => path.join(homedir(), '.rvst', 'update-key.pem');

/** The 32 bytes in Base64, as the plugin's `updates.publicKey` takes them. */
export function publicKeyOf(key: KeyObject): string {
  const { x = '' } = createPublicKey(key).export({ format: 'jwk' });
  return Buffer.from(x, 'base64url').toString('base64');
}

export function createKey(file: string): KeyObject {
  if (existsSync(file)) {
    const publicKey = publicKeyOf(loadKey(file));
    throw new Failure(`${file} holds a key already, and is kept. Its public key is ${publicKey}`);
  }
  const { privateKey } = generateKeyPairSync('ed25519');
  const pem = privateKey.export({ format: 'pem', type: 'pkcs8' });
  try {
    mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
    writeFileSync(file, pem, { flag: 'wx', mode: 0o600, flush: true });
  } catch (error) {
    throw new Failure(`cannot write ${file}: ${messageOf(error)}`);
  }
  return privateKey;
}

/** From this file, else from `RVST_UPDATE_KEY`, else from the default file. */
export function loadKey(file: string | undefined): KeyObject {
  if (file !== undefined) return parseKey(readText(file), file);
  if (process.env.RVST_UPDATE_KEY) return parseKey(process.env.RVST_UPDATE_KEY, 'RVST_UPDATE_KEY');
  if (existsSync(defaultKeyFile())) return loadKey(defaultKeyFile());
  throw new Failure(
    `there is no key in ${defaultKeyFile()}; name yours with --key, or run \`rvst release keygen\``,
  );
}

function parseKey(pem: string, source: string): KeyObject {
  const wrong = new Failure(`${source} is not an Ed25519 private key in PEM, with no passphrase`);
  let key;
  try {
    key = createPrivateKey({ key: pem, passphrase: '' });
  } catch {
    throw wrong;
  }
  if (key.asymmetricKeyType !== 'ed25519') throw wrong;
  return key;
}
