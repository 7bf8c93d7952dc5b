// The drawing state of a context, and the properties that set it.
import { accessor } from '../../base/webidl.ts';
import { Canvas, type CanvasSetting, Css } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import {
  CanvasGradient,
  CanvasPattern,
  type Paint,
  parseColor,
  type Rgba,
  writeColor,
} from './paints.ts';

/** What often changes from one shape to the next, and so goes to the engine with each. */
export const DEFAULT_PAINT_STYLES = {
  fillStyle: [0, 0, 0, 255] as Paint,
  strokeStyle: [0, 0, 0, 255] as Paint,
  globalAlpha: 1,
  lineWidth: 1,
};
export type PaintStyles = typeof DEFAULT_PAINT_STYLES;

export const DEFAULT_STATE = {
  shadowColor: [0, 0, 0, 0] as Rgba,
  globalCompositeOperation: 'source-over',
  imageSmoothingEnabled: true,
  imageSmoothingQuality: 'low',
  lineCap: 'butt',
  lineJoin: 'miter',
  miterLimit: 10,
  lineDash: [] as number[],
  lineDashOffset: 0,
  shadowBlur: 0,
  shadowOffsetX: 0,
  shadowOffsetY: 0,
  font: '10px sans-serif',
  textAlign: 'start',
  textBaseline: 'alphabetic',
  direction: 'ltr',
  letterSpacing: '0px',
  wordSpacing: '0px',
  fontKerning: 'auto',
  filter: 'none',
};
export type State = typeof DEFAULT_STATE;

/** Those that the engine acts on. */
const SENT = (Object.keys(DEFAULT_STATE) as (keyof State)[]).filter(
  (name) => name !== 'imageSmoothingQuality',
);

/** What the engine has to be told to get from one state to another. */
export function changesOf(old: State | undefined, state: State): CanvasSetting[] {
  const changes: object[] = [];
  for (let at = 0; at < SENT.length; at++) {
    const name = SENT[at]!;
    if (state[name] !== old?.[name]) changes.push({ [name]: state[name] });
  }
  return changes as CanvasSetting[];
}

/** Gives the value to keep, or nothing for one that is to be ignored. */
type Check = (value: unknown) => unknown;

const knownFonts = new Set<string>();

const number =
  (allowed: (value: number) => boolean): Check =>
  (value) =>
    Number.isFinite(Number(value)) && allowed(Number(value)) ? Number(value) : undefined;
function keyword(list: string): Check {
  const words = new Set<unknown>(list.split(/\s+/));
  return (value) => (words.has(value) ? value : undefined);
}
const paint: Check = (value) =>
  typeof value === 'object' && (value instanceof CanvasGradient || value instanceof CanvasPattern)
    ? value
    : parseColor(value);

function font(value: unknown): string | undefined {
  const text = `${value}`;
  if (knownFonts.size > 256) knownFonts.clear();
  if (!knownFonts.has(text) && !call(Canvas.isFont, text)) return undefined;
  knownFonts.add(text);
  return text;
}

const LENGTH = /^[-+.\d]+[a-z]+$/i;
/** No keyword of the cascade, and no reference to a variable or to an SVG filter. */
const FILTER_FUNCTIONS = /^(?!.*\b(url|var)\()(none$|.*\()/is;

function css(property: string, form: RegExp): Check {
  return (value) => {
    const text = `${value}`.trim();
    return form.test(text) && call(Css.isValidDeclaration, property, text) ? text : undefined;
  };
}

const CHECKS: Record<keyof PaintStyles | Exclude<keyof State, 'lineDash'>, Check> = {
  fillStyle: paint,
  strokeStyle: paint,
  shadowColor: parseColor,
  globalAlpha: number((alpha) => alpha >= 0 && alpha <= 1),
  globalCompositeOperation: keyword(`source-over source-in source-out source-atop destination-over
    destination-in destination-out destination-atop lighter copy xor multiply screen overlay darken
    lighten color-dodge color-burn hard-light soft-light difference exclusion hue saturation color luminosity`),
  imageSmoothingEnabled: Boolean,
  imageSmoothingQuality: keyword('low medium high'),
  lineWidth: number((width) => width > 0),
  lineCap: keyword('butt round square'),
  lineJoin: keyword('miter round bevel'),
  miterLimit: number((limit) => limit > 0),
  lineDashOffset: number(() => true),
  shadowBlur: number((blur) => blur >= 0),
  shadowOffsetX: number(() => true),
  shadowOffsetY: number(() => true),
  font,
  textAlign: keyword('start end left right center'),
  textBaseline: keyword('top hanging middle alphabetic ideographic bottom'),
  direction: keyword('ltr rtl inherit'),
  letterSpacing: css('letter-spacing', LENGTH),
  wordSpacing: css('word-spacing', LENGTH),
  fontKerning: keyword('auto normal none'),
  filter: css('filter', FILTER_FUNCTIONS),
};

/** Paint styles are edited in place. A state is replaced, so that saving and sending it copy nothing. */
export function defineStateProperties(prototype: {
  $_state: State;
  $_paintStyles: PaintStyles;
}): void {
  type Fields = Record<string, unknown>;
  for (const [name, check] of Object.entries(CHECKS)) {
    const isPaintStyle = name in DEFAULT_PAINT_STYLES;
    accessor(
      prototype,
      name,
      function () {
        const value = ((isPaintStyle ? this.$_paintStyles : this.$_state) as Fields)[name];
        return Array.isArray(value) ? writeColor(value as Rgba) : value;
      },
      function (given) {
        const value = check(given);
        if (value === undefined || value === null) return;
        if (isPaintStyle) (this.$_paintStyles as Fields)[name] = value;
        else if (value !== (this.$_state as Fields)[name]) {
          this.$_state = { ...this.$_state, [name]: value };
        }
      },
    );
  }
}
