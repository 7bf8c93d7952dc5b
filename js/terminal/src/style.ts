// Turns style objects into CSS. Numbers count cells.
import type { Properties } from './style-properties.ts';
import { currentTerminal } from './host.ts';

/** Any CSS property in camel case, and the short forms that terminal programs are used to. */
export type Style = Properties & Record<string, string | number | boolean | undefined>;

const UNITLESS =
  /^(--|flex$|flex-(grow|shrink)|order|z-index|opacity|font-weight|line-height|grid-(row|column)|aspect-ratio|scale|tab-size)/;
const VERTICAL = /top|bottom|height|row|block/;
const BOTH_WAYS = /^(padding|margin|gap|inset)$/;
const AXES: Record<string, string> = { x: 'inline', y: 'block' };
const LINES: Record<string, string> = { round: 'rounded', bold: 'heavy' };
const ONLY_IN_TERMINALS = /^(single|rounded|heavy|classic)$/;
const TRUNCATED = 'white-space:pre;overflow:hidden;text-overflow:ellipsis;';

function lengthOf(property: string, count: number): string {
  if (UNITLESS.test(property)) return `${count}`;
  if (BOTH_WAYS.test(property)) return `${count}lh ${count}ch`;
  if (property === 'flex-basis' && currentTerminal()) return `${count}cell`;
  return `${count}${VERTICAL.test(property) ? 'lh' : 'ch'}`;
}

/** A window has thin lines in place of a terminal's kinds. */
function borderOf(name: string): string {
  const line = LINES[name] ?? name;
  if (currentTerminal() || !ONLY_IN_TERMINALS.test(line)) return `border-style:${line};`;
  const corners = line === 'rounded' ? 'border-radius:6px;' : '';
  return `border-style:solid;border-width:${line === 'heavy' ? 2 : 1}px;${corners}`;
}

const properties = new Map<string, string>();

function propertyOf(name: string): string {
  let property = properties.get(name);
  if (property) return property;
  property = name
    .replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)
    .replace(/(?<=^(?:padding|margin)-)[xy]$/, (axis) => AXES[axis]!);
  if (properties.size < 1000) properties.set(name, property);
  return property;
}

function declaration(name: string, value: string | number | boolean): string {
  if (name === 'borderStyle') return borderOf(`${value}`);
  if (name === 'wrap') return value === 'wrap' ? '' : TRUNCATED;
  if (name === 'bold') return value ? 'font-weight:bold;' : 'font-weight:normal;';
  if (name === 'italic') return value ? 'font-style:italic;' : 'font-style:normal;';
  if (name === 'dimColor') return value ? `opacity:${currentTerminal() ? 'dim' : 0.6};` : '';
  if (typeof value === 'boolean') return '';
  const property = name.startsWith('--') ? name : propertyOf(name);
  if (typeof value === 'number') return `${property}:${lengthOf(property, value)};`;
  const isColor = property.endsWith('color') && !currentTerminal();
  return `${property}:${isColor ? value.replace(/^(bright|ansi)-|Bright$/g, '') : value};`;
}

/** The CSS of several styles, of which later ones win. A string is CSS already. */
export function cssOf(...styles: (Style | string | undefined)[]): string | undefined {
  const all: Style = {};
  let css = '';
  let written = '';
  for (const style of styles) {
    if (typeof style === 'string') written += `${style};`;
    else for (const name in style) if (style[name] !== undefined) all[name] = style[name];
  }
  if (all.inverse) {
    [all.color, all.backgroundColor] = [all.backgroundColor ?? 'Canvas', all.color ?? 'CanvasText'];
  }
  for (const name in all) css += declaration(name, all[name]!);
  if (all.underline || all.strikethrough) {
    css += `text-decoration-line:${all.underline ? 'underline ' : ''}${all.strikethrough ? 'line-through' : ''};`;
  }
  if (all.borderStyle) {
    for (const side of ['Top', 'Right', 'Bottom', 'Left'])
      if (all[`border${side}`] === false) css += `border-${side.toLowerCase()}-style:none;`;
  }
  return css + written || undefined;
}
