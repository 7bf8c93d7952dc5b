// SVG's attributes as live values, and its shapes under the pointer. The answers are Chromium's.
import { afterAll, describe, expect, test } from 'vitest';
import { ENGINES, openPage } from '../support/index.ts';

const MARKUP = `<svg width=200 height=50% viewBox="0 0 100 50" style="position: absolute; left: 0; top: 0; height: 100px">
  <g transform="translate(10) rotate(90 5 5),scale(2 3)"></g>
  <rect x="10%" y="1in" width="2em" height="50%" font-size="10"/>
  <polygon points="0,0 10 0,10-5 7"/>
  <path d="M20 10V30H40" fill="none" stroke="red" stroke-width="10"/>
  <line x1="50" x2="90" y1="10" y2="10" stroke="red" stroke-width="4" stroke-dasharray="10"/>
  <circle cx="70" cy="35" r="5" stroke="red" stroke-width="8" vector-effect="non-scaling-stroke"/>
  <text x="1 2">a</text>
  <linearGradient gradientUnits="userSpaceOnUse"><stop offset="25%"/></linearGradient>
  <use href="#a"/></svg>`;

/** Statements, and the value of the last or the name of what they throw. */
const CASES: [string, unknown][] = [
  [
    `const angle = $('svg').createSVGAngle(); angle.valueAsString = '100grad'; [angle.value, angle.unitType === SVGAngle.SVG_ANGLETYPE_GRAD]`,
    [90, true],
  ],
  [
    `[...$('g').transform.baseVal].map(({ type, angle, matrix }) => [type, angle, matrix.e])`,
    [
      [2, 0, 10],
      [4, 90, 10],
      [3, 0, 0],
    ],
  ],
  [
    `const { a, b, c, d, e, f } = $('g').transform.baseVal.consolidate().matrix; [[a, b, c, d, e, f].map(Math.round), $('g').transform.baseVal.length]`,
    [[0, 2, -3, 0, 20, 0], 1],
  ],
  [
    `const g = document.createElementNS($('svg').namespaceURI, 'g'); const list = g.transform.baseVal; const before = list.consolidate(); g.setAttribute('transform', 'scale(2)'); [before, list.length, list[0].matrix.d]`,
    [null, 1, 2],
  ],
  [`$('g').setAttribute('transform', 'scale(2) spin(1)'); $('g').transform.baseVal.length`, 0],
  [
    `const move = $('svg').createSVGTransform(); $('rect').transform.baseVal.appendItem(move); move.setTranslate(3, 4); $('rect').getAttribute('transform')`,
    'translate(3 4)',
  ],
  [
    `const list = $('g').transform.baseVal; list.removeItem(1); list.getItem(0).matrix.f = 7; $('g').getAttribute('transform')`,
    'matrix(1 0 0 1 10 7) scale(2 3)',
  ],
  [`$('g').transform.baseVal.getItem(3)`, 'IndexSizeError'],
  [`$('g').transform.animVal.clear()`, 'NoModificationAllowedError'],
  [`$('g').transform.baseVal.appendItem({})`, 'TypeError'],
  [
    `['x', 'y', 'width', 'height', 'rx'].map((name) => $('rect')[name].baseVal.value)`,
    [10, 96, 20, 25, 0],
  ],
  [
    `const { baseVal } = $('rect').y; baseVal.convertToSpecifiedUnits(SVGLength.SVG_LENGTHTYPE_PT); [baseVal.unitType, $('rect').getAttribute('y')]`,
    [9, '72pt'],
  ],
  [
    `$('circle').r.baseVal.value = 7; [$('circle').getBBox().width, $('circle').r === $('circle').r]`,
    [14, true],
  ],
  [`$('circle').r.baseVal.valueAsString = 'wide'`, 'SyntaxError'],
  [
    `[$('svg').width.baseVal.value, $('svg').viewBox.baseVal.height, $('svg').preserveAspectRatio.baseVal.align]`,
    [200, 50, 6],
  ],
  [`$('svg').viewBox.baseVal.width = 400; $('svg').getAttribute('viewBox')`, '0 0 400 50'],
  [
    `const { points } = $('polygon'); points.appendItem($('svg').createSVGPoint()); points[0].y = 2; [points.numberOfItems, points[0].y]`,
    [4, 2],
  ],
  [
    `$('polygon').setAttribute('points', '1,2 3-4'); [...$('polygon').points].map(({ x, y }) => [x, y])`,
    [
      [1, 2],
      [3, -4],
    ],
  ],
  [
    `[$('text').x.baseVal[1].value, $('stop').offset.baseVal, $('linearGradient').gradientUnits.baseVal, $('use').href.baseVal]`,
    [2, 0.25, 1, '#a'],
  ],
  [
    `[[20, 8], [20, 12], [16, 34], [30, 20]].map(([x, y]) => $('path').isPointInStroke(new DOMPoint(x, y)))`,
    [false, true, true, false],
  ],
  [
    `[[25, 25], [38, 12]].map(([x, y]) => $('path').isPointInFill(new DOMPoint(x, y)))`,
    [true, false],
  ],
  [
    `[[40, 16], [40, 24], [32, 68], [110, 20], [130, 20], [153, 70], [156, 70]].map(([x, y]) => document.elementFromPoint(x, y).localName)`,
    ['svg', 'path', 'path', 'line', 'svg', 'circle', 'svg'],
  ],
  [
    `const m = new DOMMatrix().rotateAxisAngle(1, 1, 0, 90).scale3d(2).rotateFromVector(0, 1); [...m.toFloat32Array()].map((n) => Math.round(n * 100) + 0)`,
    [100, 100, 141, 0, -100, -100, 141, 0, 141, -141, 0, 0, 0, 0, 0, 100],
  ],
];

describe.for(ENGINES)('on %s', (engine) => {
  const page = openPage({ engine, script: 'globalThis.$ = (it) => document.querySelector(it);' });
  afterAll(async () => (await page).close());

  test.for(CASES)('%s', async ([code, expected]) => {
    const { run } = await page;
    await run((markup) => void (document.body.innerHTML = markup), MARKUP);
    expect(await run(`try { ${code} } catch (error) { error.name }`)).toEqual(expected);
  });
});
