// `color`: a swatch that, while it has the focus, shows a palette and a field for the hex code.
import { Canvas } from '../../../host/protocol/index.ts';
import { call } from '../../../host/services.ts';
import { getAttribute, setAttribute } from '../../../dom/attributes.ts';
import type { Element } from '../../../dom/element.ts';
import { addPart } from '../../elements/parts.ts';
import { fireInput } from '../control.ts';
import { hideDropDown, showDropDown } from '../drop-down.ts';
import type { HTMLInputElement as Input } from '../input.ts';
import type { InputType } from './input-type.ts';

const PALETTE =
  '000000 555555 999999 cccccc ffffff 8b4513 e11d48 f97316 facc15 22c55e 14b8a6 0ea5e9 2563eb 7c3aed d946ef ec4899';

const panelOf = (input: Input) => input.$_rare?.shadow?.$_last as Element | undefined;

export const COLOR: InputType = {
  mode: 'value',
  text: 'formatted',
  sanitize(text) {
    if (/^#[\da-f]{6}$/.test(text)) return text;
    const channels = (text && call(Canvas.color, text)) || [0, 0, 0];
    const hex = (at: number) => Math.round(channels[at]!).toString(16).padStart(2, '0');
    return `#${[0, 1, 2].map(hex).join('')}`;
  },
  filter: (text) => text.replace(/[^#\da-f]/gi, ''),
  build(input, root) {
    const wrapper = addPart(root, 'swatch-wrapper', { pseudo: '-webkit-color-swatch-wrapper' });
    const swatch = addPart(wrapper, 'swatch', { pseudo: '-webkit-color-swatch' });
    input.$_store().build(addPart(root, 'palette'));
    return () => {
      setAttribute(swatch, 'style', `background-color:${input.$_value()}`);
      input.$_store().show(null);
    };
  },
  focusChanged(input, focused) {
    const panel = panelOf(input);
    if (!panel) return;
    if (!focused) return hideDropDown(panel);
    for (const hex of panel.$_first === panel.$_last ? PALETTE.split(' ') : []) {
      setAttribute(addPart(panel, 'chip'), 'style', `background-color:#${hex}`);
    }
    showDropDown(panel, input);
  },
  showPicker: (input) => input.focus(),
  press(input, { origin }) {
    if (getAttribute(origin as Element, 'ua') !== 'chip') return undefined;
    input.$_store().setByUser(getAttribute(origin as Element, 'style')!.slice(-7));
    fireInput(input);
    input.$_store().commit();
    return {};
  },
};
