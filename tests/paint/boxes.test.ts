// Each feature of painting, by the colour of chosen pixels.
import { expect, test } from 'vitest';
import { pageOf, pictureOf, pngOf } from '../support/command.ts';

const COLORS = {
  red: [255, 0, 0],
  blue: [0, 0, 255],
  lime: [0, 255, 0],
  white: [255, 255, 255],
  black: [0, 0, 0],
  pink: [255, 127, 127],
  grey: [128, 128, 128],
};
const CSS =
  'div { width: 100px; height: 100px } div div { width: 50px; height: 50px; background: blue } svg { display: block }';
const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 1"><style>rect { fill: lime }</style><rect width="1" height="1"/></svg>`;

const box = (style: string, inner = '') => `<div style="${style}">${inner}</div>`;
const svg = (content: string) => `<svg width=100 height=100 viewBox="0 0 10 10">${content}</svg>`;

/** Pixels are written `x,y=colour`. */
test.for([
  [box('background: red; border-radius: 50%'), '50,50=red 5,5=white'],
  [box('height: 200px; outline: 20px solid red; outline-offset: -80px'), '50,100=red 20,100=white'],
  [box('background: ThreeDShadow'), '50,50=black'],
  [
    `<object data='data:image/svg+xml,${ICON}' width=100 height=50>no</object>`,
    '20,20=lime 80,20=white',
  ],
  [`<object data=none.png>${box('background: blue')}</object>`, '50,50=blue'],
  [`<embed src='data:image/svg+xml,${ICON}' width=100 height=50>`, '20,20=lime 80,20=white'],
  [
    box(
      'font: 50px/60px sans-serif; white-space: pre; text-decoration: underline 8px red; text-underline-position: under',
      '    ',
    ),
    '10,52=white 10,62=red',
  ],
  [
    box('background: radial-gradient(20px, red 20px, blue 20px)'),
    '50,50=red 67,50=red 72,50=blue 5,5=blue',
  ],
  [
    box('width: 50px; padding-left: 50px; background: red; transform-box: content-box; scale: 0.5'),
    '35,50=white 40,50=red 85,50=red 90,50=white',
  ],
  [
    box(
      'perspective: 100px',
      box(
        'width: 100px; height: 100px; transform: rotateY(60deg); background: linear-gradient(90deg, red 50%, blue 0)',
      ),
    ),
    '10,110=red 45,50=red 55,50=blue 66,50=blue 72,50=white 66,8=white',
  ],
  [
    box(
      'perspective: 500px',
      box(
        'all: unset; display: grid; height: 100px; transform-style: preserve-3d; transform: rotateY(170deg)',
        `<p style="grid-area: 1/1; margin: 0; backface-visibility: hidden; transform: rotateY(180deg); background: lime"></p><p style="grid-area: 1/1; margin: 0; position: relative; backface-visibility: hidden; background: red"></p>`,
      ),
    ),
    '50,50=lime',
  ],
  [
    box(
      'transform-style: preserve-3d',
      box('position: absolute; translate: 20px 0 5px; background: lime') +
        box('translate: 0 0 1px'),
    ),
    '10,10=blue 30,10=lime',
  ],
  [
    box(
      'transform-style: preserve-3d; transform: rotateX(90deg)',
      box('margin-top: 25px; position: absolute; transform: rotateX(-90deg)'),
    ),
    '25,50=blue 75,50=white',
  ],
  [
    box(
      'writing-mode: vertical-rl',
      '<span style="font: 40px/1 \'JetBrains Mono\'; color: red; border-inline-start: 9px solid blue">█</span>',
    ),
    '80,4=blue 80,20=red 80,45=white 20,20=white',
  ],
  [
    box("writing-mode: vertical-lr; font: 100px/1 'JetBrains Mono'; color: red", '▀'),
    '75,30=red 25,30=white',
  ],
  [
    box(
      "writing-mode: vertical-rl; height: 200px; text-orientation: upright; font: 100px/1 'JetBrains Mono'; color: red",
      '▌',
    ),
    '30,70=red 70,70=white',
  ],
  [
    `<style>p::first-line { color: red; background: lime } p::first-letter { color: blue }</style><p style="margin: 0; font: 40px/50px 'JetBrains Mono'">█<b>█</b> █<br>█`,
    '12,25=blue 36,25=red 60,25=lime 12,75=black',
  ],
  [
    box(
      'overflow: hidden; background: linear-gradient(red 50%, lime 0) local',
      box('margin-bottom: 250px'),
    ),
    '75,90=red',
  ],
  [
    `<ruby style="font: 40px 'JetBrains Mono'; color: blue">██<rt style="color: red">█</rt></ruby>`,
    '24,12=red 5,12=white 5,50=blue',
  ],
  [
    box('box-sizing: border-box; border: 20px solid; border-color: red blue lime'),
    '50,5=red 95,50=blue 50,95=lime 50,50=white',
  ],
  [
    box('background: linear-gradient(90deg in srgb, color(srgb 1 0 0), color(srgb none 0 0))'),
    '5,50=red 95,50=red',
  ],
  [
    `<embed style="width: 50px; height: 100px; object-fit: cover" src="data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 1 1'><rect width='1' height='1' fill='red'/></svg>">`,
    '25,50=red 60,50=white',
  ],
  [box('box-sizing: border-box; border: 9px double red'), '50,1=red 50,4=white 50,7=red'],
  [
    box(
      'box-sizing: border-box; border: 20px solid lime; border-image: linear-gradient(90deg, red 50%, blue 0) 1',
    ),
    '5,5=red 30,5=red 70,95=blue 95,50=blue 50,50=white',
  ],
  [
    box('border-image: url(two.png) 0 fill / 0 / 0 20px 0 0; image-rendering: pixelated'),
    '30,50=red 110,50=blue 130,50=white',
  ],
  [box('border: 10px solid lime; border-image: url(missing.png) 1'), '5,5=lime'],
  [
    box(
      'columns: 2; gap: 20px; column-rule: 4px solid red',
      '<p style="margin: 0; border: 5px solid lime; background: blue"><br><br><br><br><br><br></p>',
    ),
    '20,2=lime 20,62=blue 20,70=white 50,50=red 80,2=blue 80,62=lime 45,30=white',
  ],
  [box('box-shadow: 20px 0 red, inset 0 0 0 10px blue'), '110,50=red 50,50=white 5,50=blue'],
  [
    `<table style="border-collapse: collapse">${'<tr><td style="width: 50px; height: 20px; padding: 0; border-bottom: 1px solid blue; box-shadow: inset 0 0 0 99px red">'.repeat(2)}</table>`,
    '20,0=red 20,19=red 20,20=blue 20,21=red 20,40=red 20,41=blue',
  ],
  [
    box(
      'border: 1px solid black; border-radius: 4px; transform-origin: 0 0; scale: 0.5; translate: 0 10.25px',
    ),
    '25,9=white 25,10=grey 25,11=white',
  ],
  [
    box('background: black; box-shadow: 0 0 0 20px black; transform-origin: 0 0; scale: 0.505'),
    '50,25=black 25,50=black',
  ],
  ...['width: 20px; height: 100px', 'width: 100px; height: 20px; margin: 40px -40px'].map(
    (size) => [
      `<input type=radio checked style="display: block; margin: 0; accent-color: red; ${size}">`,
      '10,50=red 10,36=white 10,64=white 24,50=white',
    ],
  ),
  [
    `<table style="border-collapse: collapse"><td style="position: relative; width: 50px; height: 20px; padding: 0; border: 4px solid blue; background: red"></table>`,
    '20,3=blue 20,4=red 3,10=blue 55,10=blue',
  ],
  [box('box-shadow: 200px 0 20px black'), '250,50=black 250,99=grey 250,140=white'],
  [box('outline: 5px solid red; outline-offset: 5px'), '102,50=white 107,50=red'],
  [box('background: linear-gradient(90deg, red 50%, blue 0)'), '45,50=red 55,50=blue'],
  [box('background: -webkit-linear-gradient(red 50%, blue 0)'), '50,45=red 50,55=blue'],
  [box('background: -webkit-linear-gradient(right, red 50%, blue 0)'), '55,50=red 45,50=blue'],
  [box('background: -webkit-linear-gradient(90deg, red 50%, blue 0)'), '50,55=red 50,45=blue'],
  [
    box('width: 200px; background: -webkit-linear-gradient(top left, red 50%, blue 0)'),
    '110,5=red 135,5=blue 65,95=red 90,95=blue',
  ],
  [
    box('background: -webkit-radial-gradient(20px 50%, circle contain, red 99%, #0000)'),
    '35,50=red 45,50=white',
  ],
  [
    box(
      'background: -webkit-repeating-radial-gradient(center, 40px 20px, red 0%, red 50%, blue 0, blue 100%)',
    ),
    '65,50=red 50,65=blue 50,75=red',
  ],
  [box('background: conic-gradient(red 25%, blue 0)'), '75,25=red 25,25=blue'],
  [box('background: radial-gradient(circle 20px, red 99%, #0000)'), '50,50=red 50,20=white'],
  [
    box('background: linear-gradient(90deg, red 50%, blue 0) 0 0 / 10px 10px'),
    '2,50=red 97,50=blue',
  ],
  [
    box('background: url(two.png) 0 0 / 40px 40px repeat-x; image-rendering: pixelated'),
    '50,20=red 70,20=blue 50,60=white',
  ],
  [box('background: url(icon.svg) 0 0 / contain no-repeat'), '25,25=lime 75,25=white 25,75=white'],
  [box('opacity: 0.5; background: blue', box('background: red')), '25,25=pink'],
  [box('opacity: 0.5; background: red; border-radius: 50%'), '25,25=pink'],
  [box('background: white; filter: invert(1)'), '50,50=black'],
  [
    box('background: red') + box('margin-top: -100px; backdrop-filter: brightness(0)'),
    '50,50=black',
  ],
  [box('background: red', box('mix-blend-mode: multiply')), '25,25=black 75,75=red'],
  [box('background: red; clip-path: polygon(0 0, 100% 0, 0 100%)'), '20,20=red 80,80=white'],
  [box('background: red; mask: linear-gradient(black 50%, #0000 0)'), '50,40=red 50,60=white'],
  [box('background: red; transform: rotate(45deg)'), '115,50=red 95,95=white'],
  [
    box('overflow: hidden; height: 20px', box('') + box('position: absolute; top: 60px')),
    '25,10=blue 25,30=white 25,80=blue',
  ],
  [
    box('position: relative; z-index: 0; background: red', box('position: absolute; z-index: -1')),
    '25,25=blue',
  ],
  [box('background: red', box('position: absolute; z-index: -1')), '25,25=red'],
  [
    box('visibility: hidden; background: red', box('visibility: visible')),
    '25,25=blue 75,75=white',
  ],
  [box('background: red; backface-visibility: hidden; transform: rotateY(180deg)'), '50,50=white'],
  ['<style>body { background: lime }</style>', '799,599=lime'],
  [
    `<input type=checkbox checked
      style="color-scheme: dark; accent-color: blue; margin: 0; width: 100px; height: 100px">`,
    '40,74=white 20,20=blue',
  ],
  [
    '<img src=two.png style="width: 100px; height: 100px; object-fit: contain; image-rendering: pixelated">',
    '25,50=red 75,50=blue 25,10=white',
  ],
  [
    svg(
      '<path id=down d="M2 0V10" /><text font-size=6 font-family="JetBrains Mono" fill=red><textPath href=#down startOffset=50%>█</textPath></text>',
    ),
    '40,65=red 40,30=white 90,65=white',
  ],
  [
    svg('<circle cx=5 cy=5 r=4 fill=none stroke=currentColor color=red stroke-width=2 />'),
    '50,10=red 50,50=white',
  ],
  [
    svg(
      '<symbol id=s viewBox="0 0 1 1"><rect width=1 height=1 /></symbol><use href=#s x=5 width=5 height=5 fill=blue />',
    ),
    '75,25=blue 25,25=white',
  ],
  [
    svg(
      '<linearGradient id=g><stop offset=.5 stop-color=red /><stop offset=.5 stop-color=blue /></linearGradient><rect width=10 height=10 fill=url(#g) />',
    ),
    '40,50=red 60,50=blue',
  ],
  [
    svg(
      '<pattern id=p width=2 height=2 patternUnits=userSpaceOnUse><rect width=1 height=2 fill=red /></pattern><rect width=10 height=10 fill=url(#p) />',
    ),
    '45,50=red 55,50=white',
  ],
  [
    svg(
      '<clipPath id=c><rect width=5 height=10 /></clipPath><mask id=m><rect width=10 height=5 fill=white /></mask><rect width=10 height=10 clip-path=url(#c) mask=url(#m) />',
    ),
    '25,25=black 75,25=white 25,75=white',
  ],
  [
    svg(
      '<marker id=k markerWidth=2 markerHeight=2 refX=1 refY=1><rect width=2 height=2 fill=red /></marker><path d="M0 5H5" stroke=blue marker-end=url(#k) />',
    ),
    '20,50=blue 55,57=red',
  ],
  [
    svg('<g id=a><rect width=5 height=5 fill=red /><use href=#a x=5 /><use href=#a y=5 /></g>'),
    '25,25=red',
  ],
])('%s', async ([html, pixels]) => {
  const files = { 'two.png': pngOf(COLORS.red, COLORS.blue), 'icon.svg': ICON };
  const picture = await pictureOf(await pageOf({ html, css: CSS, files }));
  for (const [, x, y, name] of pixels.matchAll(/(\d+),(\d+)=(\w+)/g)) {
    const [seen, wanted] = [picture.at(+x, +y), COLORS[name as keyof typeof COLORS]];
    expect(
      Math.max(...seen.map((channel, at) => Math.abs(channel - wanted[at]))),
      `${x},${y} is ${seen}`,
    ).toBeLessThanOrEqual(8);
  }
});

test.for([4, 24, 64])('a blur of %i px follows the Gaussian curve', async (sigma) => {
  const style = `margin: -300px; width: 700px; height: 900px; background: black; filter: blur(${sigma}px)`;
  const picture = await pictureOf(await pageOf({ html: box(style), args: ['--size=600x20'] }));
  const shares = { [-2]: 0.023, [-1]: 0.159, 0: 0.5, 1: 0.841, 2: 0.977 };
  for (const [away, share] of Object.entries(shares)) {
    const x = 400 + Number(away) * sigma;
    const seen = (picture.at(x - 1, 10)[0] + picture.at(x, 10)[0]) / 2;
    expect(Math.abs(seen - share * 255), `${away} σ is ${seen}`).toBeLessThanOrEqual(5);
  }
});

test('the pointer finds a box where perspective puts it', async () => {
  const html = box(
    'perspective: 100px',
    `<p style="margin: 0; height: 100px; transform: rotateY(60deg)"></p>`,
  );
  const { run } = await pageOf({ html, css: CSS });
  const found = await run(() =>
    [
      [10, 110],
      [66, 50],
      [72, 50],
      [66, 8],
    ].map(([x, y]) => document.elementFromPoint(x, y)!.localName),
  );
  expect(found).toEqual(['p', 'p', 'div', 'div']);
});

test('the pointer finds what the eye sees', async () => {
  const html = `${box('border-radius: 50%')}${box('transform: translateX(200px) scale(2); clip-path: inset(0 50% 0 0)')}${svg('<circle cx=5 cy=5 r=4 fill=none stroke=red />')}`;
  const { run } = await pageOf({ html, css: CSS });
  const points = [
    [50, 50],
    [3, 3],
    [160, 60],
    [300, 150],
    [50, 210],
    [50, 250],
  ];
  expect(
    await run(
      (all) => all.map(([x, y]: number[]) => document.elementFromPoint(x, y)!.localName),
      points,
    ),
  ).toEqual(['div', 'body', 'div', 'body', 'circle', 'svg']);
});

test('a view transition draws the old picture and the live one', async () => {
  const css = `${CSS} ::view-transition-group(*), ::view-transition-old(*), ::view-transition-new(*) { animation: hold 99s paused }
    @keyframes hold {} ::view-transition-old(a) { translate: 0 100px }`;
  const page = await pageOf({ html: box('view-transition-name: a; background: red'), css });
  await page.run(async () => {
    const { style } = document.querySelector('div')!;
    await document.startViewTransition(() => (style.marginLeft = '100px')).ready;
    style.background = 'lime';
  });
  const picture = await pictureOf(page);
  const seen = [picture.at(50, 50), picture.at(150, 50), picture.at(150, 150)];
  expect(seen.map((pixel) => [...pixel].slice(0, 3))).toEqual([
    COLORS.white,
    COLORS.lime,
    COLORS.red,
  ]);
});

test('a view transition captures inline boxes, pseudo-elements and what is fixed in an element', async () => {
  const css = `${CSS} ::view-transition-group(*), ::view-transition-new(*) { animation: hold 99s paused; translate: 0 50px }
    ::view-transition-old(*), ::view-transition-group(root) { display: none } @keyframes hold {}
    span { view-transition-name: a; font: 100px/100px monospace; background: red; white-space: pre }
    p::before { view-transition-name: b; content: ''; position: fixed; inset: 0 auto auto 100px; padding: 25px; background: lime }`;
  const fixed = box('view-transition-name: c', box('position: fixed; top: 0; left: 200px'));
  const page = await pageOf({ html: `<span> </span><p></p>${fixed}`, css });
  await page.run(() => document.startViewTransition().ready);
  const picture = await pictureOf(page);
  const seen = [20, 120, 220].map((x) => [...picture.at(x, 120)].slice(0, 3));
  expect(seen).toEqual([COLORS.red, COLORS.lime, COLORS.blue]);
});
