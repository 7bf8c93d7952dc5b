import { afterAll, describe, expect, test } from 'vitest';
import { ENGINES, openPage } from './support/index.ts';

declare const sheetOf: (text: string) => CSSStyleSheet;
declare const colorOf: (selector: string) => string;
declare const failure: (work: () => unknown) => string;

const FILES = { 'sub/green.css': 'p { color: green }' };
const SCRIPT = `
  const style = document.head.appendChild(document.createElement('style'));
  window.sheetOf = (text) => ((style.textContent = text), style.sheet);
  window.colorOf = (selector) => getComputedStyle(document.querySelector(selector)).color;
  window.failure = (work) => { try { work(); } catch (error) { return error.name; } };`;

describe.for(ENGINES)('on %s', (engine) => {
  const page = openPage({
    engine,
    script: SCRIPT,
    files: FILES,
    html: '<p id=p>p</p><svg><a id=a /></svg>',
  });
  const run = async (work: () => unknown) => (await page).run(work);
  afterAll(async () => (await page).close());

  test('@namespace tells elements of one name apart', async () => {
    const found = await run(() => {
      const sheet = sheetOf(
        '@namespace s url(http://www.w3.org/2000/svg); s|a, s|p { color: red }',
      );
      const { prefix, cssText } = sheet.cssRules[0] as CSSNamespaceRule;
      return [prefix, cssText, colorOf('#a'), colorOf('#p'), failure(() => sheet.deleteRule(0))];
    });
    expect(found).toEqual([
      's',
      '@namespace s url("http://www.w3.org/2000/svg");',
      'rgb(255, 0, 0)',
      'rgb(0, 0, 0)',
      'InvalidStateError',
    ]);
  });

  test('declarations after a nested rule are a rule, and keep their place when edited', async () => {
    const found = await run(() => {
      const rule = sheetOf('p { top: 0; & { color: red } color: blue }').cssRules[0] as any;
      rule.style.left = 0;
      const nested = rule.cssRules[1];
      return [`${nested}`, nested.style.color, rule.style.color, colorOf('#p')];
    });
    expect(found).toEqual(['[object CSSNestedDeclarations]', 'blue', '', 'rgb(0, 0, 255)']);
  });

  test('an imported sheet can be read and edited', async () => {
    const found = await run(() => {
      const rule = sheetOf('@import "sub/green.css";').cssRules[0] as CSSImportRule;
      const sheet = rule.styleSheet!;
      const before = [colorOf('#p'), sheet.ownerRule === rule, new URL(sheet.href!).pathname];
      sheet.insertRule('#p { color: blue; background: url(x.png) }');
      const picture = getComputedStyle(document.querySelector('p')!).backgroundImage;
      return [...before, colorOf('#p'), picture.includes('/sub/x.png'), rule.cssText];
    });
    expect(found).toEqual([
      ...['rgb(0, 128, 0)', true, '/sub/green.css'],
      ...['rgb(0, 0, 255)', true, '@import url("sub/green.css");'],
    ]);
  });

  test('of titled sheets the first set applies, and an alternative one once enabled', async () => {
    const found = await run(() => {
      sheetOf('');
      const box = document.body.appendChild(document.createElement('div'));
      box.innerHTML =
        '<style title=a>p { color: red }</style><style title=b>p { color: blue }</style>' +
        '<link rel="alternate stylesheet" title=c href=sub/green.css disabled>';
      const before = colorOf('#p');
      box.querySelector('link')!.disabled = false;
      return [before, colorOf('#p'), box.remove()].slice(0, 2);
    });
    expect(found).toEqual(['rgb(255, 0, 0)', 'rgb(0, 128, 0)']);
  });

  test('addresses follow `base`, and a constructed sheet its own base', async () => {
    const found = await run(() => {
      const p = document.querySelector('p')!;
      const path = (name: string) =>
        /localhost(.*)"/.exec(getComputedStyle(p).getPropertyValue(name))![1];
      const base = Object.assign(document.createElement('base'), { href: '/far/' });
      document.body.append(base);
      p.style.backgroundImage = 'url(a.png)';
      const sheet = new CSSStyleSheet({ baseURL: '/own/' });
      sheet.replaceSync('p { mask-image: url(b.png) }');
      document.adoptedStyleSheets = [sheet];
      const paths = [path('background-image'), path('mask-image')];
      [document.adoptedStyleSheets, p.style.cssText] = [[], ''];
      base.remove();
      return paths;
    });
    expect(found).toEqual(['/far/a.png', '/own/b.png']);
  });

  test.for([
    ['overflow-x: scroll; overflow-y: hidden', 'overflow: scroll hidden;'],
    ['margin: 1px; color: red; margin-top: 2px', 'margin: 2px 1px 1px; color: red;'],
    [
      'top: 0; left: 0; right: 0; bottom: 0 !important',
      'top: 0px; left: 0px; right: 0px; bottom: 0px !important;',
    ],
    ['row-gap: var(--a); column-gap: 1px', 'row-gap: var(--a); column-gap: 1px;'],
    ['font-synthesis: style; font-synthesis-weight: auto', 'font-synthesis: weight style;'],
  ])('%s is written as %s', async ([given, written]) => {
    const write = (cssText: string) => Object.assign(new Image().style, { cssText }).cssText;
    expect(await (await page).run(write, given)).toBe(written);
  });

  test('offsets in percent resolve, and an unknown pseudo-element has no style', async () => {
    const found = await run(() => {
      const box = document.body.appendChild(document.createElement('div'));
      box.innerHTML = '<p style="top: 10%; bottom: 25%; height: 1px"></p>';
      box.style.cssText = 'position: relative; height: 200px; overflow: hidden';
      const p = box.querySelector('p')!;
      const bottoms = ['relative', 'sticky', 'absolute'].map((position) => {
        p.style.position = position;
        return getComputedStyle(p).bottom;
      });
      return [...bottoms, getComputedStyle(p, '::nothing').length, box.remove()].slice(0, 4);
    });
    expect(found).toEqual(['50px', '50px', '50px', 0]);
  });

  test('an animation follows a timeline that script has made', async () => {
    const found = await run(() => {
      const source = document.body.appendChild(document.createElement('div'));
      source.style.cssText = 'height: 100px; overflow: auto';
      source.innerHTML =
        '<div style="height: 100px; margin-top: 200px; margin-bottom: 200px"></div>';
      const [p, subject] = [document.querySelector('p')!, source.firstElementChild!];
      const { ScrollTimeline, ViewTimeline } = window as any;
      const timeline = new ScrollTimeline({ source });
      const fading = p.animate({ opacity: [0, 1] }, { timeline });
      const options = {
        timeline: new ViewTimeline({ subject }),
        rangeStart: 'entry',
        rangeEnd: 'entry',
      };
      const growing = p.animate({ width: ['0px', '100px'] }, options);
      source.scrollTop = 120;
      const { opacity, width } = getComputedStyle(p);
      const seen = [timeline.currentTime.value, opacity, width, fading.playState];
      fading.cancel();
      growing.cancel();
      source.remove();
      return [...seen, getComputedStyle(p).opacity];
    });
    expect(found).toEqual([30, '0.3', '20px', 'running', '1']);
  });

  test('scrollIntoView aligns along the axes of the writing mode', async () => {
    const found = await run(() => {
      const port = document.body.appendChild(document.createElement('div'));
      port.style.cssText = 'writing-mode: vertical-rl; width: 100px; height: 100px; overflow: auto';
      port.innerHTML =
        '<div style="padding: 200px; height: 20px"><div style="width: 20px; height: 20px">';
      port.querySelector(':scope div div')!.scrollIntoView({ block: 'start', inline: 'end' });
      return [port.scrollLeft, port.scrollTop, port.remove()].slice(0, 2);
    });
    expect(found).toEqual([-200, 120]);
  });

  test('keywords that contradict each other make a value invalid', async () => {
    const found = await run(() =>
      [
        ['font-variant-ligatures', 'contextual no-common-ligatures', 'none contextual'],
        ['font-variant-numeric', 'lining-nums tabular-nums', 'lining-nums oldstyle-nums'],
        ['font-variant-east-asian', 'jis78 ruby', 'jis78 simplified'],
        ['touch-action', 'pan-left pan-y pinch-zoom', 'pan-left pan-x'],
        ['scroll-snap-type', 'x mandatory', 'x y'],
        ['contain', 'size paint', 'size inline-size'],
      ].map(([name, ...values]) => values.map((value) => CSS.supports(name!, value))),
    );
    expect(found).toEqual(Array(6).fill([true, false]));
  });
});
