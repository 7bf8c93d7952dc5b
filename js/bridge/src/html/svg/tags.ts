// The attributes that each SVG element shows as properties.
import type { Reflection } from './attributes.ts';

const BOX = 'x y width height';
const MARGIN = 'x=-10% y=-10% width=120% height=120%';
const ASPECT = 'preserveAspectRatio=xMidYMid';
const VIEW: Reflection = { rect: 'viewBox', aspect: ASPECT };
const GRADIENT: Reflection = {
  units: 'gradientUnits=objectBoundingBox',
  transform: 'gradientTransform',
  spread: 'spreadMethod=pad',
  string: 'href',
};
const unitsOf = (box: string, content: string) =>
  `${box}Units=objectBoundingBox ${content}Units=userSpaceOnUse`;

/** A filter primitive, with the names of its inputs. */
const primitive = (inputs: string, own: Reflection = {}): Reflection => ({
  length: 'x=0% y=0% width=100% height=100%',
  string: `result ${inputs}`.trim(),
  ...own,
});
const TRANSFER: Reflection = {
  number: 'slope=1 intercept amplitude=1 exponent=1 offset',
  numbers: 'tableValues',
};

/** What each tag has beyond its base class. */
export const BY_TAG: Record<string, Reflection> = {
  a: { string: 'href target' },
  circle: { length: 'cx cy r' },
  clipPath: { units: 'clipPathUnits=userSpaceOnUse', transform: 'transform' },
  ellipse: { length: 'cx cy rx ry' },
  feBlend: primitive('in1 in2'),
  feColorMatrix: primitive('in1', { numbers: 'values' }),
  feComponentTransfer: primitive('in1'),
  feComposite: primitive('in1 in2', { number: 'k1 k2 k3 k4' }),
  feConvolveMatrix: primitive('in1', { number: 'divisor=1 bias', numbers: 'kernelMatrix' }),
  feDiffuseLighting: primitive('in1', { number: 'surfaceScale=1 diffuseConstant=1' }),
  feDisplacementMap: primitive('in1 in2', { number: 'scale' }),
  feDistantLight: { number: 'azimuth elevation' },
  feDropShadow: primitive('in1', { number: 'dx=2 dy=2', pair: 'stdDeviation=2' }),
  feFlood: primitive(''),
  feFuncA: TRANSFER,
  feFuncB: TRANSFER,
  feFuncG: TRANSFER,
  feFuncR: TRANSFER,
  feGaussianBlur: primitive('in1', { pair: 'stdDeviation' }),
  feImage: primitive('href', { aspect: ASPECT }),
  feMerge: primitive(''),
  feMergeNode: { string: 'in1' },
  feMorphology: primitive('in1', { pair: 'radius' }),
  feOffset: primitive('in1', { number: 'dx dy' }),
  fePointLight: { number: 'x y z' },
  feSpecularLighting: primitive('in1', {
    number: 'surfaceScale=1 specularConstant=1 specularExponent=1',
  }),
  feSpotLight: {
    number: 'x y z pointsAtX pointsAtY pointsAtZ specularExponent=1 limitingConeAngle',
  },
  feTile: primitive('in1'),
  feTurbulence: primitive('', { number: 'seed', pair: 'baseFrequency' }),
  filter: { length: MARGIN, units: unitsOf('filter', 'primitive'), string: 'href' },
  foreignObject: { length: BOX },
  image: { length: BOX, string: 'href', aspect: ASPECT },
  line: { length: 'x1 y1 x2 y2' },
  linearGradient: { ...GRADIENT, length: 'x1=0% y1=0% x2=100% y2=0%' },
  marker: {
    ...VIEW,
    length: 'refX refY markerWidth=3 markerHeight=3',
    angle: 'orientAngle',
    markerUnits: 'markerUnits=strokeWidth',
  },
  mask: { length: MARGIN, units: unitsOf('mask', 'maskContent') },
  pattern: {
    ...VIEW,
    length: BOX,
    units: unitsOf('pattern', 'patternContent'),
    transform: 'patternTransform',
    string: 'href',
  },
  polygon: { points: 'points' },
  polyline: { points: 'points' },
  radialGradient: { ...GRADIENT, length: 'cx=50% cy=50% r=50% fx=50% fy=50% fr=0%' },
  rect: { length: `${BOX} rx ry` },
  stop: { number: 'offset' },
  svg: { ...VIEW, length: 'x y width=100% height=100%' },
  symbol: VIEW,
  textPath: { length: 'startOffset', string: 'href' },
  use: { length: BOX, string: 'href' },
};
