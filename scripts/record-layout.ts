// Records what Chromium measures in the layout fixtures, so that the tests need no browser.
//
// Usage: tsx scripts/record-layout.ts [FOLDER]. CHROMIUM names another browser than `chromium`.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const root = new URL('../', import.meta.url);
const fixtures = fileURLToPath(new URL('crates/rvst-layout/tests/fixtures', root));
const folder = process.argv[2] ?? fixtures;

const face = (family: string, file: string, weight: string) =>
  `@font-face { font-family: '${family}'; font-weight: ${weight}; src: url(${new URL(`fonts/${file}`, root)}) }`;

/** The pages that are also recorded under each rule of `variants.css`. */
const MULTIPLIED = /^(block|flex|grid|positioned|table)\./;
const VARIANTS = readFileSync(join(fixtures, 'variants.css'), 'utf8').trim().split('\n').slice(1);

const SHEET = [
  face('Inter', 'InterVariable.ttf', '100 900'),
  face('JetBrains Mono', 'JetBrainsMono-Regular.ttf', '400'),
  face('JetBrains Mono', 'JetBrainsMono-Bold.ttf', '700'),
  readFileSync(join(fixtures, 'base.css'), 'utf8'),
].join('\n');

// Runs in the browser. Each case is shown in a frame of the size that the tests use.
const MEASURE = `
const numbers = (list) => list.map((each) => Math.round(each * 100) / 100).join(' ');
const rects = (list) => [...list].map(({ x, y, width, height }) => numbers([x, y, width, height]));
const joined = (pieces) => pieces.reduce((all, { x, y, width, height }) => {
  const last = all.at(-1);
  if (last?.y === y && Math.abs(last.x + last.width - x) < 0.1) last.width += width;
  else all.push({ x, y, width, height });
  return all;
}, []);
onload = async () => {
  const page = frames[0].document;
  page.open();
  page.write('<!doctype html><style>' + SHEET + '</style><body>');
  page.close();
  await Promise.all([...page.fonts].map((font) => font.load()));
  const lines = [];
  for (const [name, markup] of CASES) {
    page.body.innerHTML = markup;
    lines.push('# ' + name);
    const walker = page.createTreeWalker(page.body, NodeFilter.SHOW_ELEMENT | NodeFilter.SHOW_TEXT);
    for (let node; (node = walker.nextNode()); ) {
      if (node.parentElement.closest('style, svg') || /^(style|br|wbr)$/.test(node.localName)) continue;
      if (node.nodeType === Node.TEXT_NODE) {
        const range = page.createRange();
        range.selectNodeContents(node);
        const solid = [...range.getClientRects()].filter(({ width }) => width > 0);
        lines.push(...rects(joined(solid)).map((rect) => 'text ' + rect));
        continue;
      }
      lines.push(node.localName + ' ' + rects([node.getBoundingClientRect()]));
      if (node.hasAttribute('data-measure')) {
        lines.push('scroll ' + numbers([node.clientWidth, node.clientHeight, node.scrollWidth, node.scrollHeight]));
        lines.push('offset ' + numbers([node.offsetLeft, node.offsetTop, node.offsetWidth, node.offsetHeight]));
      }
    }
  }
  document.body.textContent = lines.join('\\n');
};`;

const inScript = (value: unknown) => JSON.stringify(value).replaceAll('<', '\\u003c');

function record(source: string, variants: string[], scratch: string): string {
  const parts = source.split(/^<!-- (.+) -->$/m).slice(1);
  const given = parts.flatMap((name, index) => (index % 2 ? [] : [[name, parts[index + 1]]]));
  const varied = variants.flatMap((rule) =>
    given.map(([name, markup]) => [`${name}, with ${rule}`, `${markup}<style>${rule}</style>`]),
  );
  const cases = [...given, ...varied];
  const page = join(scratch, 'page.html');
  writeFileSync(
    page,
    `<!doctype html><meta charset="utf-8"><script>const SHEET = ${inScript(SHEET)}, CASES = ${inScript(cases)};${MEASURE}</script>` +
      '<body><iframe width="800" height="600"></iframe>',
  );
  const flags = [
    '--headless',
    '--dump-dom',
    '--hide-scrollbars',
    '--font-render-hinting=none',
    '--virtual-time-budget=10000',
    `--user-data-dir=${join(scratch, 'profile')}`,
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  ];
  const dump = execFileSync(
    process.env.CHROMIUM ?? 'chromium',
    [...flags, pathToFileURL(page).href],
    {
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'ignore'],
      maxBuffer: 1 << 28,
    },
  );
  const measured = /<body>(# [^]*)<\/body>/.exec(dump)?.[1];
  if (!measured) throw new Error('The browser measured nothing.');
  return `${measured}\n`;
}

const scratch = mkdtempSync(join(tmpdir(), 'rvst-layout-'));
try {
  for (const name of readdirSync(folder).filter((each) => each.endsWith('.html'))) {
    const variants = MULTIPLIED.test(name) ? VARIANTS : [];
    const boxes = record(readFileSync(join(folder, name), 'utf8'), variants, scratch);
    writeFileSync(join(folder, name.replace(/html$/, 'boxes')), boxes);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
