// The drawing state of a context, and the properties that set it.
import { accessor } from '../../dom/webidl.ts';
import { call } from '../../host/services.ts';
import {
  CanvasGradient,
  CanvasPattern,
  type Paint,
  parseColor,
  type Rgba,
  writeColor,
} from './paints.ts';

export const DEFAULT_STATE = {
  fillStyle: [0, 0, 0, 255] as Paint,
  strokeStyle: [0, 0, 0, 255] as Paint,
  shadowColor: [0, 0, 0, 0] as Rgba,
  globalAlpha: 1,
  globalCompositeOperation: 'source-over',
  imageSmoothingEnabled: true,
  imageSmoothingQuality: 'low',
  lineWidth: 1,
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
};
export type State = typeof DEFAULT_STATE;

/** Gives the value to keep, or nothing for one that is to be ignored. */
type Check = (value: unknown) => unknown;

const knownFonts = new Set<string>();

const number =
  (allowed: (value: number) => boolean): Check =>
  (value) =>
    Number.isFinite(Number(value)) && allowed(Number(value)) ? Number(value) : undefined;
const keyword =
  (words: string): Check =>
  (value) =>
    words.split(/\s+/).find((word) => word === value);
const paint: Check = (value) =>
  value instanceof CanvasGradient || value instanceof CanvasPattern ? value : parseColor(value);

function font(value: unknown): string | undefined {
  const text = `${value}`;
  if (knownFonts.size > 256) knownFonts.clear();
  if (!knownFonts.has(text) && !call<boolean>('canvas', 'isFont', { text })) return undefined;
  knownFonts.add(text);
  return text;
}

const CHECKS: Record<Exclude<keyof State, 'lineDash'>, Check> = {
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
};

/** A state is replaced and never edited, so that saving and sending it copy nothing. */
export function defineStateProperties(prototype: { $_state: State }): void {
  for (const name of Object.keys(CHECKS) as (keyof typeof CHECKS)[]) {
    accessor(
      prototype,
      name,
      function () {
        const value = this.$_state[name];
        return Array.isArray(value) ? writeColor(value) : value;
      },
      function (given) {
        const value = CHECKS[name](given) ?? this.$_state[name];
        if (value !== this.$_state[name]) this.$_state = { ...this.$_state, [name]: value };
      },
    );
  }
}
