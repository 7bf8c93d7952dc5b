// Writes the bridge's side of the ops and of the protocol from their Rust definitions, CLDR's quotation marks,
// and the manual's reference pages.
// With --check it fails instead when the committed files are out of date.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { generateOps } from './generate-ops.ts';
import { generateProtocol } from './generate-protocol.ts';
import { generateQuotes } from './generate-quotes.ts';
import { generateReference } from './generate-reference.ts';

const OPS = 'js/bridge/src/host/ops.generated.ts';
const QUOTES = 'crates/rvst-layout/src/build/quotes.generated.txt';
/** Everything in this folder is generated. */
const PROTOCOL = 'js/bridge/src/host/protocol';

const wanted = new Map([[OPS, generateOps()], [QUOTES, generateQuotes()], ...generateReference()]);
for (const [name, source] of generateProtocol()) wanted.set(`${PROTOCOL}/${name}`, source);

mkdirSync(PROTOCOL, { recursive: true });
const present = readdirSync(PROTOCOL).map((name) => `${PROTOCOL}/${name}`);
for (const filepath of new Set([...wanted.keys(), ...present])) {
  const source = wanted.get(filepath);
  const text =
    source && /\.(ts|md)$/.test(filepath)
      ? await format(source, { ...(await resolveConfig(filepath)), filepath })
      : source;
  if (existsSync(filepath) && readFileSync(filepath, 'utf8') === text) continue;
  if (process.argv.includes('--check')) {
    console.error(`${filepath} is out of date: run \`npm run generate\`.`);
    process.exitCode = 1;
  } else if (text) writeFileSync(filepath, text);
  else rmSync(filepath);
}
