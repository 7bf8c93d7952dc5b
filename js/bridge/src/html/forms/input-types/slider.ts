// `range`.
import { computedValue } from '../../../view/css/computed.ts';
import { setAttribute } from '../../../dom/attributes.ts';
import type { Element } from '../../../dom/element.ts';
import { addPart } from '../../elements/parts.ts';
import { fireInput } from '../control.ts';
import type { HTMLInputElement as Input } from '../input.ts';
import type { InputType } from './input-type.ts';
import { NUMBER } from './scales.ts';
import { limitsOf, snap } from './stepping.ts';

/** How many steps each key moves; a page is a tenth of the whole. */
const STEPS: Record<string, number> = {
  ArrowUp: 1,
  ArrowRight: 1,
  ArrowDown: -1,
  ArrowLeft: -1,
  PageUp: 10,
  PageDown: -10,
  End: Infinity,
  Home: -Infinity,
};

const isReversed = (input: Input) => computedValue(input, 'direction') === 'rtl';

function slideTo(input: Input, value: number): void {
  const text = NUMBER.format(snap(value, limitsOf(input)));
  if (text === input.$_value()) return;
  input.$_store().setByUser(text);
  fireInput(input);
}

export const RANGE: InputType = {
  mode: 'value',
  scale: NUMBER,
  sanitize(text, input) {
    const [limits, value] = [limitsOf(input), NUMBER.parse(text)];
    return NUMBER.format(snap(Number.isNaN(value) ? (limits.min + limits.max) / 2 : value, limits));
  },
  build(input, root) {
    const track = addPart(root, 'track', { pseudo: '-webkit-slider-runnable-track' });
    addPart(addPart(track, 'rail', { native: true }), 'fill');
    const thumb = addPart(track, 'thumb', { pseudo: '-webkit-slider-thumb' });
    addPart(thumb, 'knob', { native: true });
    return () => {
      const { min, max } = limitsOf(input);
      setAttribute(
        track,
        'style',
        `--rvst-part:${(Number(input.$_value()) - min) / (max - min) || 0}`,
      );
    };
  },
  keyDown(input, { key }) {
    let count = STEPS[key];
    if (count === undefined) return false;
    if (/Left|Right/.test(key) && isReversed(input)) count = -count;
    const { min, max, step } = limitsOf(input);
    const one = step || (max - min) / 100;
    const distance = key.startsWith('Page')
      ? Math.sign(count) * Math.max(one, (max - min) / 10)
      : count * one;
    slideTo(input, Number(input.$_value()) + (distance || 0));
    input.$_store().commit();
    return true;
  },
  press(input, { x, origin }) {
    const track = input.$_rare!.shadow!.$_first as Element;
    const thumb = track.$_last as Element;
    const knob = thumb.getBoundingClientRect();
    const grip = thumb.contains(origin) ? x - knob.x : knob.width / 2;
    const move = (toX: number) => {
      const { left, width } = track.getBoundingClientRect();
      const part = (toX - grip - left) / (width - knob.width) || 0;
      const { min, max } = limitsOf(input);
      slideTo(input, min + (isReversed(input) ? 1 - part : part) * (max - min));
    };
    if (!thumb.contains(origin)) move(x);
    return { move, end: () => input.$_store().commit() };
  },
};
