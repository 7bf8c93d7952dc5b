// Styles as script sees them, on each engine.
import { afterEach, describe, expect, test } from 'vitest';
import { ENGINES, openPage, type Page, type PageOptions } from './support/index.ts';

describe.each(ENGINES)('on %s', (engine) => {
  let page: Page;
  const open = async (options: PageOptions) => (page = await openPage({ engine, ...options }));
  afterEach(() => page.close());

  test('a property that is kept and not honoured is denied, and can still be set', async () => {
    await open({ html: '<p id="t">' });
    const found = await page.run(`{
      const p = document.getElementById('t');
      p.style.hyphens = 'auto';
      [CSS.supports('hyphens', 'auto'), CSS.supports('(text-wrap: pretty)'),
        CSS.supports('content-visibility', 'hidden'), getComputedStyle(p).hyphens];
    }`);
    expect(found).toEqual([false, false, true, 'auto']);
    const { findings } = await page.send({ cmd: 'analyze', type: 'diagnostics' });
    expect(JSON.stringify(findings)).toContain('`hyphens: auto` is not supported');
  });

  test('font-synthesis can forbid imitated small capitals', async () => {
    const word = (style: string) => `<span style="font: 40px Inter; ${style}">mmmm</span><br>`;
    const caps = 'font-variant-caps: small-caps';
    await open({ html: ['', `${caps}; font-synthesis: none`, caps].map(word).join('') });
    const [plain, forbidden, imitated] = await page.run(() =>
      [...document.querySelectorAll('span')].map((each) => each.offsetWidth),
    );
    expect(forbidden).toBe(plain);
    expect(imitated).not.toBe(plain);
  });

  test('element.style is a view of the attribute, and refuses invalid values', async () => {
    await open({ html: '<p id="t" style="margin: 1px 2px">' });
    const found = await page.run(`{
      const p = document.getElementById('t');
      p.style.backgroundColor = '#00f';
      p.style['z-index'] = 3;
      p.style.width = 'wide';
      p.style.setProperty('--tone', 'red', 'important');
      [p.getAttribute('style'), p.style.marginLeft, p.style[0], p.style.length,
        'gridArea' in p.style, 'marginTrim' in p.style, p.style.getPropertyPriority('--tone')];
    }`);
    expect(found).toEqual([
      'margin: 1px 2px; background-color: rgb(0, 0, 255); z-index: 3; --tone: red !important;',
      '2px',
      'margin-top',
      7,
      true,
      false,
      'important',
    ]);
  });

  test('elements with the same inline style are edited apart, and list a longhand once', async () => {
    await open({ html: '<p style="margin: 0; margin-top: 1px"></p>'.repeat(2) });
    const found = await page.run(`{
      const [a, b] = document.querySelectorAll('p');
      a.style.marginLeft = '2px';
      [a.style.cssText, a.style.marginTop, b.style.marginLeft];
    }`);
    expect(found).toEqual(['margin: 1px 0px 0px 2px;', '1px', '0px']);
  });

  test('computed styles are live, resolved by layout, and read-only', async () => {
    await open({
      html: '<div style="position: relative; width: 400px"><p id="t"></p></div>',
      css: 'p { position: absolute; left: 10%; width: 50%; height: 20px; transform: translateX(50%) } p::after { content: "a" }',
    });
    const found = await page.run(`{
      const p = document.getElementById('t');
      const style = getComputedStyle(p);
      const read = () => [style.width, style.right, style.transform, style.transformOrigin];
      const before = read();
      p.style.width = '25%';
      let refusal;
      try { style.top = '0'; } catch (error) { refusal = error.name; }
      [before, style.width, getComputedStyle(p, '::after').content, refusal, p.currentCSSZoom];
    }`);
    expect(found).toEqual([
      ['200px', '160px', 'matrix(1, 0, 0, 1, 100, 0)', '100px 10px'],
      '100px',
      '"a"',
      'NoModificationAllowedError',
      1,
    ]);
  });

  test('rules can be inserted, edited and deleted, until the text is replaced', async () => {
    await open({ html: '<style id="s">@media all { p { top: 1px } }</style><p id="t">' });
    const found = await page.run(`{
      const [owner, p] = ['s', 't'].map((id) => document.getElementById(id));
      const { sheet } = owner;
      const steps = [
        () => (sheet.cssRules[0].cssRules[0].style.top = '2px'),
        () => sheet.insertRule('#t { top: 3px }', 1),
        () => sheet.deleteRule(1),
        () => (sheet.disabled = true),
        () => (owner.textContent = 'p { top: 4px }'),
      ];
      steps.map((step) => (step(), getComputedStyle(p).top));
    }`);
    expect(found).toEqual(['2px', '3px', '2px', 'auto', '4px']);
  });

  test('a shadow root keeps its adopted sheets when its host comes back', async () => {
    await open({});
    const found = await page.run(`{
      const sheet = new CSSStyleSheet();
      sheet.replaceSync(':host { top: 1px }');
      const host = document.createElement('div');
      host.attachShadow({ mode: 'open' }).adoptedStyleSheets = [sheet];
      const steps = [
        () => document.body.append(host),
        () => (host.remove(), document.body.append(host)),
        () => sheet.replaceSync(':host { top: 2px }'),
        () => host.shadowRoot.adoptedStyleSheets.pop(),
      ];
      steps.map((step) => (step(), getComputedStyle(host).top));
    }`);
    expect(found).toEqual(['1px', '1px', '2px', 'auto']);
  });

  test('an inline length of seven digits is laid out exactly', async () => {
    await open({ html: '<p id="t" style="position: absolute; margin: 0">' });
    const found = await page.run(`{
      const p = document.getElementById('t');
      p.style.top = '1234564px';
      p.style.transform = 'matrix(1, 0, 0, 1, 123456.5, 0)';
      const { x, y } = p.getBoundingClientRect();
      [x - p.offsetLeft, y, getComputedStyle(p).writingMode];
    }`);
    expect(found).toEqual([123456.5, 1234564, 'horizontal-tb']);
  });

  test('a link that is added loads its sheet, or says that it could not', async () => {
    await open({ html: '<p id="t">', files: { 'more.css': 'p { top: 5px }' } });
    const found =
      await page.run(`Promise.all(['more.css', 'gone.css'].map((href) => new Promise((resolve) => {
      const link = Object.assign(document.createElement('link'), { rel: 'stylesheet', href });
      link.onload = link.onerror = ({ type }) => resolve([type, getComputedStyle(document.getElementById('t')).top]);
      document.head.append(link);
    })))`);
    expect(found).toEqual([
      ['load', '5px'],
      ['error', '5px'],
    ]);
  });

  test('a media query list reports each change once', async () => {
    await open({
      script: `globalThis.log = [];
        matchMedia('(width < 500px)').onchange = (event) => log.push(event.matches);`,
    });
    for (const width of [400, 300, 700]) await page.send({ cmd: 'resize', width, height: 600 });
    expect(await page.run('log')).toEqual([true, false]);
  });
});
