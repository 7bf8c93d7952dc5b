// `npm run fuzz TARGET [libFuzzer's flags]`: builds one of `fuzz/src/bin` with coverage, and runs it.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { run } from './shell.ts';

const [target = '', ...flags] = process.argv.slice(2);
const targets = readdirSync('fuzz/inputs');
if (!targets.includes(target)) throw new Error(`Name a target: ${targets.join(', ')}.`);

const COVERAGE = ['level=3', 'inline-8bit-counters', 'pc-table'];
/** libFuzzer takes no longer entry. */
const LONGEST_WORD = 64;

/** The declarations and at-rules in the tests, since mutating bytes would rarely spell one. */
function cssDictionary(): string {
  const folders = ['rvst-layout/tests/fixtures', 'rvst-style/tests/data', 'rvst-style/tests/it'];
  const text = folders
    .flatMap((folder) => readdirSync(`crates/${folder}`).map((name) => `crates/${folder}/${name}`))
    .map((file) => readFileSync(file, 'utf8'))
    .join('\n');
  const declarations = text.match(/(?<=^|[{;"'] ?)[a-z-]+: ?[^;{}"'\\|=<>\n]+/gm) ?? [];
  const atRules = text.match(/@[a-z-]+[^;{}"'\\\n]*\{/g) ?? [];
  const extremes = ['1e9px', '-1e9px', '1e9%', 'calc(0/0)', 'calc(infinity*1px)', '99999', '}*{'];
  const words = [...declarations.map((each) => `;${each.trim()};`), ...atRules, ...extremes];
  const usable = words.filter((word) => word.length <= LONGEST_WORD && /^[ -~]+$/.test(word));
  return [...new Set(usable)].map((word) => `"${word}"\n`).join('');
}

// Naming the platform keeps the instrumentation out of build scripts.
const platform = execFileSync('rustc', ['--print', 'host-tuple'], { encoding: 'utf8' }).trim();
const corpus = `fuzz/corpus/${target}`;
mkdirSync(corpus, { recursive: true });
if (target === 'css') writeFileSync(`${corpus}.dict`, cssDictionary());
process.env.RUSTFLAGS = [
  '--cfg fuzzing -Cpasses=sancov-module',
  ...COVERAGE.map((option) => `-Cllvm-args=-sanitizer-coverage-${option}`),
].join(' ');
run('cargo', [
  ...['run', '-p', 'rvst-fuzz', '--bin', target, '--features', 'libfuzzer-sys'],
  ...['--profile', 'fuzz', '--target', platform, '--', corpus, `fuzz/inputs/${target}`],
  // Weighing inputs by their rare features takes longer than running them.
  '-entropic=0',
  ...['-max_len=512', '-timeout=10', `-artifact_prefix=fuzz/inputs/${target}/`],
  ...(target === 'css' ? [`-dict=${corpus}.dict`] : []),
  ...flags,
]);
