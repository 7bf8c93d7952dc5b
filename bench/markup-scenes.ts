// Scenes of effects, charts and canvases, which need no components.

const times = (length: number, make: (index: number) => string) =>
  Array.from({ length }, (_, index) => make(index)).join('');

const cards = (style: string) =>
  `<div style="height: 100%; overflow: auto">${times(
    200,
    (index) =>
      `<p style="margin: 16px; padding: 20px; overflow: hidden; ${style}">Card ${index}, with a line of text</p>`,
  )}</div>`;

const SHADOWS = 'box-shadow: 0 10px 15px -3px #0002, 0 4px 6px -4px #0002';
const SCROLL = 'first.scrollTop += 53';
const DOTS = times(5000, (at) => `<circle cx="${(at * 37) % 997}" cy="${(at * 91) % 701}" r="3"/>`);

export const MARKUP_SCENES = {
  'scroll cards with shadows': { markup: cards(`border-radius: 12px; ${SHADOWS}`), script: SCROLL },
  'scroll cards with a filter': { markup: cards('filter: drop-shadow(0 2px 4px)'), script: SCROLL },
  'fade in frosted glass': {
    markup: `<div style="position: fixed; inset: 0; background: #0006; backdrop-filter: blur(8px)"></div>${cards('')}`,
    script: 'first.style.opacity = (round + 1) / 50',
  },
  'move one of 5,000 SVG dots': {
    markup: `<svg width="1000" height="700">${DOTS}</svg>`,
    script: `first.firstChild.setAttribute('cx', round * 9)`,
  },
  'draw 2,000 dots on a canvas': {
    markup: '<canvas width="1000" height="700"></canvas>',
    script: `
      const context = first.getContext('2d');
      context.clearRect(0, 0, 1000, 700);
      for (let dot = 0; dot < 2000; dot++) {
        context.fillStyle = 'hsl(' + (dot % 360) + ' 80% 50%)';
        context.beginPath();
        context.arc((dot * 37 + round) % 997, (dot * 91) % 701, 4, 0, 2 * Math.PI);
        context.fill();
      }`,
  },
};
