// Tells the files that must not be handed to everybody who gets the program.
import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';

const ENV_NAME = /\.env$|(^|\.)env\.(local|dev(elopment)?|prod(uction)?|staging|test)(\.local)?$/i;
const KEY_NAME = /\.(p8|p12|pfx|jks|keystore|ppk|kdbx)$|^id_(rsa|dsa|ecdsa|ed25519)(_sk)?$/i;
/** These also name certificates, public keys and Keynote's ZIP files. */
const PERHAPS_KEY_NAME = /\.(pem|key)$/i;
const HARMLESS = /^PK|-----BEGIN [A-Z ]*(CERTIFICATE|PUBLIC KEY)/;
/** As a file, or as a string in JSON. Libraries hold the first line alone. */
const PRIVATE_KEY = /-----BEGIN [A-Z ]*PRIVATE KEY( BLOCK)?-----[^]{0,200}?[A-Za-z0-9+/]{48}/;
/** The app's own code may hold a sample key, and cannot be left out. */
const CODE_NAME = /\.([cm]?js|html?)$/i;
const LARGEST_KEY_FILE = 1 << 20;

/** What kind of secret a file looks like, if any. */
export function secretIn(file: string): string | undefined {
  const name = path.basename(file);
  if (ENV_NAME.test(name)) return 'an env file';
  if (KEY_NAME.test(name)) return 'a key';
  if (CODE_NAME.test(name) || statSync(file).size > LARGEST_KEY_FILE) return undefined;
  // Without the zero bytes, UTF-16 reads as ASCII does.
  const text = readFileSync(file, 'latin1').replaceAll('\0', '');
  const isKey = PRIVATE_KEY.test(text) || (PERHAPS_KEY_NAME.test(name) && !HARMLESS.test(text));
  return isKey ? 'a key' : undefined;
}
