// `npm run prebuilt`: packs the bridge for those who build `rvst-shell` with Cargo alone, and so
// cannot bundle it. With --check it fails instead when the committed archives are out of date.
//
// An archive is Brotli of the line `rvst-prebuilt 1` and then, for each file, a line with its
// length and its name, and its bytes. The locale data has one of its own, since it seldom changes.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';
import { bundleBridge } from './bundle.ts';

const PREBUILT = 'crates/rvst-shell/prebuilt';
const BUILT = 'node_modules/.cache/rvst/prebuilt';

function pack(prefix: string): Buffer {
  // Only the command serves the DevTools protocol.
  const isWanted = (name: string) => /\.(mjs|br)$/.test(name) && !name.includes('cdp-agent');
  const names = readdirSync(`${BUILT}/${prefix}`).filter(isWanted);
  const files = names.sort().flatMap((name) => {
    const content = readFileSync(`${BUILT}/${prefix}${name}`);
    return [Buffer.from(`${content.length} ${prefix}${name}\n`), content];
  });
  return Buffer.concat([Buffer.from('rvst-prebuilt 1\n'), ...files]);
}

/** What an archive says, apart from how this Node's Brotli has packed the locale data in it. */
function meaning(archive: Buffer): Buffer {
  const parts = [];
  for (let at = archive.indexOf('\n') + 1; at < archive.length;) {
    const start = archive.indexOf('\n', at) + 1;
    const [length, name] = archive.toString('utf8', at, start - 1).split(' ') as [string, string];
    const content = archive.subarray(start, (at = start + Number(length)));
    parts.push(Buffer.from(name), name.endsWith('.br') ? brotliDecompressSync(content) : content);
  }
  return Buffer.concat(parts);
}

const checks = process.argv.includes('--check');
// The locale data says the same however hard it is packed, and the best packing is slow.
await bundleBridge(BUILT, true, !checks);
for (const [name, prefix] of Object.entries({ bridge: '', intl: 'intl/' })) {
  const [file, wanted] = [`${PREBUILT}/${name}.br`, pack(prefix)];
  const committed = existsSync(file) && meaning(brotliDecompressSync(readFileSync(file)));
  if (committed && committed.equals(meaning(wanted))) continue;
  if (checks) {
    console.error(`${file} is out of date: run \`npm run prebuilt\`.`);
    process.exitCode = 1;
  } else {
    mkdirSync(PREBUILT, { recursive: true });
    const params = { [constants.BROTLI_PARAM_QUALITY]: prefix ? 5 : 11 };
    writeFileSync(file, brotliCompressSync(wanted, { params }));
  }
}
rmSync(BUILT, { recursive: true });
