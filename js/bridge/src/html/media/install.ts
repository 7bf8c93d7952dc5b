// Names the classes of images, canvases, players and SVG, which load on first use.
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import { defineLazyElement, HTML_NS, SVG_NS } from '../../dom/kinds.ts';
import { lazyGlobal } from '../../base/webidl.ts';
import { drawingPart, matrixPart } from '../../web/canvas/parts.ts';
import { lazily } from '../../host/parts.ts';
import { HTMLElement } from '../../dom/html-element.ts';
import { reflect } from '../../dom/reflect.ts';
import { exposeLazily, readGlobal } from '../../base/globals.ts';

const canvasPart = lazily(() => import('./canvas.ts'));
const imagePart = lazily(() => import('./image.ts'));
const playerPart = lazily(() => import('./player.ts'));
const svgPart = lazily(() => import('../svg/elements.ts'));

/** Each base class with its tags. A class is named for its tag unless `tag=Name` says otherwise. */
const SVG_TAGS = {
  SVGGeometryElement: 'circle ellipse line path polygon polyline rect',
  SVGGraphicsElement: 'a defs foreignObject g image switch symbol use',
  SVGTextContentElement: 'textPath',
  SVGAnimationElement: 'animate animateMotion animateTransform set',
  SVGTextPositioningElement: 'text tspan=TSpan',
  SVGDefinition:
    'clipPath desc filter linearGradient marker mask pattern radialGradient stop title ' +
    'feBlend feColorMatrix feComponentTransfer feComposite feConvolveMatrix feDiffuseLighting ' +
    'feDisplacementMap feDistantLight feDropShadow feFlood feFuncA feFuncB feFuncG feFuncR ' +
    'feGaussianBlur feImage feMerge feMergeNode feMorphology feOffset fePointLight ' +
    'feSpecularLighting feSpotLight feTile feTurbulence',
} as const;

const SVG_VALUES =
  'SVGAngle SVGAnimatedAngle SVGLength SVGLengthList SVGNumber SVGNumberList SVGPointList SVGPreserveAspectRatio ' +
  'SVGTransform SVGTransformList SVGAnimatedEnumeration SVGAnimatedLength SVGAnimatedLengthList ' +
  'SVGAnimatedNumber SVGAnimatedNumberList SVGAnimatedPreserveAspectRatio SVGAnimatedRect ' +
  'SVGAnimatedString SVGAnimatedTransformList';

const TRACK_KINDS = {
  values: 'subtitles captions descriptions chapters metadata',
  missing: 'subtitles',
  invalid: 'metadata',
};

function installSvg(): void {
  exposeLazily(svgPart, 'SVGGraphicsElement SVGGeometryElement SVGTextContentElement');
  exposeLazily(svgPart, 'SVGTextPositioningElement SVGAnimationElement');
  defineLazyElement(SVG_NS, 'svg', 'SVGSVGElement', () => svgPart().SVGSVGElement);
  exposeLazily(() => svgPart().values, SVG_VALUES);
  lazyGlobal('SVGMatrix', () => readGlobal('DOMMatrix'));
  lazyGlobal('SVGPoint', () => readGlobal('DOMPoint'));
  lazyGlobal('SVGRect', () => readGlobal('DOMRect'));
  for (const base of Object.keys(SVG_TAGS) as (keyof typeof SVG_TAGS)[]) {
    for (const entry of SVG_TAGS[base].split(' ')) {
      const [tag = '', name = tag.replace(/^fe|^./, (start) => start.toUpperCase())] =
        entry.split('=');
      const make = () => svgPart().classOfTag(tag, svgPart()[base]);
      defineLazyElement(SVG_NS, tag, `SVG${name}Element`, make);
    }
  }
}

/** A constructor such as `Image`, which makes an element and sets these attributes in order. */
function elementFactory(tag: string, prototype: object, attributes: string[]) {
  function make(...values: unknown[]): Element {
    const element = document.createElement(tag);
    attributes.forEach(
      (name, at) => values[at] !== undefined && element.setAttribute(name, `${values[at]}`),
    );
    return element;
  }
  return Object.assign(make, { prototype });
}

export function installMedia(): void {
  const define = <T extends typeof HTMLElement>(name: string, tag: string, make: () => T) =>
    defineLazyElement(HTML_NS, tag, `HTML${name}Element`, make);
  const plain = () => class extends HTMLElement {};
  const image = define('Image', 'img', () => imagePart().HTMLImageElement);
  const audio = define('Audio', 'audio', () => playerPart().HTMLAudioElement);
  define('Video', 'video', () => playerPart().HTMLVideoElement);
  define('Canvas', 'canvas', () => canvasPart().HTMLCanvasElement);
  define('Picture', 'picture', plain);
  define('Source', 'source', () =>
    reflect(plain(), {
      strings: 'type srcset sizes media',
      urls: 'src',
      unsigned: { width: 0, height: 0 },
    }),
  );
  define('Track', 'track', () =>
    reflect(plain(), {
      strings: 'srclang label',
      booleans: 'default',
      urls: 'src',
      keywords: { kind: TRACK_KINDS },
    }),
  );
  lazyGlobal('Image', () => elementFactory('img', image().prototype, ['width', 'height']));
  lazyGlobal('Audio', () => elementFactory('audio', audio().prototype, ['src']));
  exposeLazily(playerPart, 'HTMLMediaElement MediaError TimeRanges');
  exposeLazily(drawingPart, 'CanvasRenderingContext2D');
  exposeLazily(matrixPart, 'WebKitCSSMatrix');
  installSvg();
}
