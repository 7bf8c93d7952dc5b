// What runs inside a test's page. Each function travels as source text, and so uses no other.

export interface HarnessReport {
  /** 0 if the harness ran to its end. */
  status: number;
  message: string | null;
  subtests: { name: string; passed: boolean; message: string | null }[];
}

type Outcome = { name: string; status: number; message: string | null };

declare global {
  var setup: ((options: object) => void) | undefined;
  var add_completion_callback: (done: (tests: Outcome[], harness: Outcome) => void) => void;
  var harnessReport: Promise<HarnessReport> | undefined;
  var moduleHasRun: () => void;
}

/** The text of a call. tsx wraps named functions in `__name`, which the page lacks. */
export function callOf<Args extends unknown[]>(work: (...args: Args) => unknown, ...args: Args) {
  return `((__name) => (${work.toString()})(...${JSON.stringify(args)}))((named) => named)`;
}

/** Takes the place of `testharnessreport.js`. */
export function collectResults(): void {
  if (!globalThis.setup) return;
  globalThis.setup({ output: false });
  globalThis.harnessReport = new Promise((resolve) =>
    add_completion_callback((tests, { status, message }) => {
      const subtests = tests.map((test) => ({
        name: String(test.name),
        passed: test.status === 0,
        message: test.message && String(test.message).slice(0, 300),
      }));
      resolve({ status, message, subtests });
    }),
  );
}

/** Says whether a reftest has become ready for its picture. */
export async function awaitReftest(): Promise<boolean> {
  const root = document.documentElement;
  const nextFrame = () => new Promise(requestAnimationFrame);
  root.getBoundingClientRect();
  await document.fonts.ready;
  await nextFrame().then(nextFrame);
  root.dispatchEvent(new Event('TestRendered', { bubbles: true }));
  const deadline = performance.now() + 5000;
  while (root.classList.contains('reftest-wait') && performance.now() < deadline) await nextFrame();
  return !root.classList.contains('reftest-wait');
}

/**
 * Puts a test's markup into RVST's empty page. RVST would not load it as the tests expect: it takes
 * no XML pages, and never runs `on…` attributes. The whole tree is there before the first script runs.
 */
export async function loadInto(url: string, markup: string, type: string, reporter: string) {
  const page = document;
  const makeScript = () =>
    page.createElementNS('http://www.w3.org/1999/xhtml', 'script') as HTMLScriptElement;
  const enter = (value: string) => {
    Object.defineProperty(page, 'readyState', { value, configurable: true });
    page.dispatchEvent(new Event('readystatechange'));
  };
  const settled = (element: Element) =>
    new Promise((resolve) => {
      element.addEventListener('load', resolve);
      element.addEventListener('error', resolve);
      setTimeout(resolve, 2000);
    });
  // An XHTML doctype brings HTML's entities, which an XML parser does not know by itself.
  const spellOut = (entity: string) =>
    /^&(amp|apos|gt|lt|quot);/.test(entity)
      ? entity
      : Document.parseHTMLUnsafe(`<p>${entity}`).body.textContent;

  history.replaceState(null, '', url);
  const parsed =
    type === 'text/html'
      ? Document.parseHTMLUnsafe(markup)
      : new DOMParser().parseFromString(
          markup.replace(/&\w+;/g, spellOut),
          type as DOMParserSupportedType,
        );
  for (const element of parsed.querySelectorAll('*')) {
    const isOutermost = element.localName === 'body' || element === parsed.documentElement;
    for (const { name, value } of element.attributes) {
      if (!/^on[a-z]+$/.test(name)) continue;
      const isWindows = isOutermost && /^on(error|load|message|resize|scroll)$/.test(name);
      const handler: unknown = (0, eval)(
        `(function (event) { with (document) with (this) { ${value}\n} })`,
      );
      Reflect.set(isWindows ? window : element, name, handler);
    }
  }
  const scripts = [...parsed.querySelectorAll('script')];
  const loads = [...parsed.querySelectorAll('iframe, img[src], link[rel=stylesheet]')].map(settled);
  enter('loading');
  page.replaceChildren();
  for (const node of [...parsed.childNodes]) page.append(node);

  const run = async (original: Element, isModule: boolean) => {
    const script = makeScript();
    const address = ['src', 'href', 'xlink:href']
      .map((name) => original.getAttribute(name))
      .find(Boolean);
    if (isModule) script.type = 'module';
    if (address?.endsWith('/testharnessreport.js')) script.text = reporter;
    else if (address) script.src = address;
    else script.text = `${original.textContent}${isModule ? '\n;moduleHasRun()' : ''}`;
    const ended =
      script.src || isModule
        ? Promise.race([
            settled(script),
            new Promise<void>((resolve) => (globalThis.moduleHasRun = resolve)),
          ])
        : undefined;
    page.documentElement.appendChild(script).remove();
    await ended;
  };
  const typeOf = (script: Element) => script.getAttribute('type') ?? '';
  for (const script of scripts)
    if (/^$|(java|ecma)script/i.test(typeOf(script))) await run(script, false);
  enter('interactive');
  for (const script of scripts) if (typeOf(script) === 'module') await run(script, true);
  page.dispatchEvent(new Event('DOMContentLoaded', { bubbles: true }));
  await Promise.all(loads);
  enter('complete');
  dispatchEvent(new Event('load'));
}
