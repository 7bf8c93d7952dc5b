// `npm run wpt`: runs folders of the Web Platform Tests, and prints how many files pass in each.
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, homedir, tmpdir } from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { startChromium, startRvst } from './browsers.ts';
import { findTests } from './suite.ts';
import { passes, runTest, type Verdict } from './verdicts.ts';

const USAGE = `Usage: npm run wpt -- [options] FOLDER[:COUNT]...

FOLDER is a folder or the start of a path in the checkout. COUNT takes an evenly spaced sample.

  --root PATH       The checkout; else $WPT_ROOT, else ~/wpt
  --kind KIND       Only "ref" or "harness" tests
  --engine NAME     "quickjs" (the default) or "node"
  --chromium PATH   Runs this Chromium instead. Later runs count only what it has passed
  --out PATH        Where the results and the pictures of failed reftests go
  --jobs COUNT      How many tests run at once`;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    root: { type: 'string', default: process.env.WPT_ROOT ?? path.join(homedir(), 'wpt') },
    kind: { type: 'string' },
    engine: { type: 'string', default: 'quickjs' },
    chromium: { type: 'string' },
    out: { type: 'string', default: path.join(tmpdir(), 'rvst-wpt') },
    jobs: { type: 'string', default: `${availableParallelism()}` },
  },
});

function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}

const [root, out, { kind }] = [path.resolve(options.root), path.resolve(options.out), options];
if (positionals.length === 0 || !(Number(options.jobs) >= 1)) refuse(USAGE);
if (kind !== undefined && kind !== 'ref' && kind !== 'harness') refuse(USAGE);
if (!existsSync(path.join(root, 'resources/testharness.js')))
  refuse(`${root} is not a checkout of the Web Platform Tests. Name one with --root.`);

const groups = positionals.map((argument) => {
  const [prefix = '', count = 'Infinity'] = argument.split(':');
  const tests = findTests(root, prefix, kind, Number(count));
  return tests.length > 0 ? { prefix, tests } : refuse(`No test can be run under ${argument}.`);
});

/** Older tests expect the Ahem font to be installed, which on Linux this does for one run. */
function lendAhem(): void {
  const [font, fonts] = [path.join(root, 'fonts/Ahem.ttf'), path.join(out, 'fonts')];
  if (!existsSync(font)) return;
  cpSync(font, path.join(fonts, 'Ahem.ttf'));
  process.env.FONTCONFIG_FILE = path.join(out, 'fonts.conf');
  const entries = '<include>/etc/fonts/fonts.conf</include><dir prefix="relative">fonts</dir>';
  writeFileSync(process.env.FONTCONFIG_FILE, `<fontconfig>${entries}</fontconfig>`);
}

function recorded(browser: string): Record<string, Verdict> {
  const file = path.join(out, `${browser}.json`);
  return existsSync(file)
    ? (JSON.parse(readFileSync(file, 'utf8')) as Record<string, Verdict>)
    : {};
}

const name = options.chromium ? 'chromium' : 'rvst';
mkdirSync(path.join(out, name), { recursive: true });
lendAhem();
process.once('SIGINT', () => process.exit(130));
const browser = await (options.chromium
  ? startChromium(root, options.chromium)
  : startRvst(root, options.engine));
const verdicts = recorded(name);
const waiting = groups.flatMap((group) => group.tests);

async function work(): Promise<void> {
  for (let test; (test = waiting.shift());) {
    const stem = path.join(out, name, test.file.replaceAll('/', '_'));
    const keep = (extension: string, bytes: Buffer) => writeFileSync(`${stem}.${extension}`, bytes);
    verdicts[test.file] = await runTest(browser, test, keep);
  }
}

await Promise.all(Array.from({ length: Number(options.jobs) }, work));
await browser.close();
writeFileSync(path.join(out, `${name}.json`), JSON.stringify(verdicts, null, 1));

const baseline = options.chromium ? {} : recorded('chromium');
const everything = { prefix: 'all', tests: groups.flatMap((group) => group.tests) };
const rows = [...groups, everything].map(({ prefix, tests }) => {
  const counted = tests.flatMap(({ file }) => passes(verdicts[file]!, baseline[file]) ?? []);
  const passed = counted.filter(Boolean).length;
  const percent = Math.round((100 * passed) / (counted.length || 1));
  return [prefix, { run: tests.length, counted: counted.length, passed, percent }] as const;
});
console.table(Object.fromEntries(rows));
console.log(`The causes of failures are in ${path.join(out, `${name}.json`)}.`);
