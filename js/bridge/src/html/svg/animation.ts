// SMIL's elements and timelines. The engine plays the animations.
// https://svgwg.org/specs/animations/#InterfaceSVGAnimationElement
import { fire, fromEventLoop } from '../../base/events/dispatch.ts';
import { defineHandlers } from '../../base/events/handlers.ts';
import { now } from '../../base/loop/clock.ts';
import { requestFrame } from '../../base/loop/frames.ts';
import { getAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { SVGElement } from '../../dom/html-element.ts';
import { elementById } from '../../dom/ids.ts';
import { nodeById } from '../../dom/mirror.ts';
import { Svg } from '../../host/protocol/index.ts';
import { onMessage } from '../../host/services.ts';
import { measure } from '../../view/geometry/measure.ts';
import { toFloat } from './lists.ts';

/** An entry of `begin` or `end` such as `click` or `button.mouseover+0.5s`. */
const EVENT_ENTRY = /^(?:([^.]+)\.)?([a-z]+)\s*(?:([+-])\s*([\d.]+)(m?s)?)?$/i;
const NOT_EVENTS = ['begin', 'end', 'indefinite'];

/** The time of the timeline that an element is on, and whether that is paused. */
export function timeOf(element: Element): [seconds: number, isPaused: boolean] {
  const [seconds = 0, isPaused] = measure(Svg.animationTime, element, now()) ?? [];
  return [seconds, !!isPaused];
}

export function seek(element: Element, seconds: number, isPaused: boolean): void {
  measure(Svg.seekAnimations, element, now(), Math.max(0, toFloat(seconds)), isPaused);
  requestFrame();
}

function schedule(element: Element, offset: number, begins: boolean): void {
  measure(Svg.scheduleAnimation, element, now(), toFloat(offset), begins);
  requestFrame();
}

const byId = (from: Element, id: string) => elementById(from.getRootNode(), id);

/** Has the events that `begin` and `end` name start and stop the animation. */
function listen(animation: SVGAnimationElement): void {
  animation.$_stopListening?.forEach((stop) => stop());
  animation.$_stopListening = [];
  for (const name of animation.isConnected ? ['begin', 'end'] : []) {
    for (const entry of getAttribute(animation, name)?.split(';') ?? []) {
      const [, id, type, sign = '', amount = '0', unit] = EVENT_ENTRY.exec(entry.trim()) ?? [];
      const target = id ? byId(animation, id) : animation.targetElement;
      if (!type || !target || NOT_EVENTS.includes(type)) continue;
      const offset = (parseFloat(sign + amount) || 0) / (unit === 'ms' ? 1000 : 1);
      const listener = () => schedule(animation, offset, name === 'begin');
      target.addEventListener(type, listener);
      animation.$_stopListening.push(() => target.removeEventListener(type, listener));
    }
  }
}

export class SVGAnimationElement extends SVGElement {
  declare $_stopListening?: (() => void)[];

  get targetElement(): Element | null {
    const address = getAttribute(this, 'href') ?? getAttribute(this, 'xlink:href');
    return address === null ? this.parentElement : byId(this, address.trim().slice(1));
  }

  getCurrentTime(): number {
    return timeOf(this)[0];
  }

  beginElement(): void {
    schedule(this, 0, true);
  }

  beginElementAt(offset: number): void {
    schedule(this, offset, true);
  }

  endElement(): void {
    schedule(this, 0, false);
  }

  endElementAt(offset: number): void {
    schedule(this, offset, false);
  }

  override $_attributeChanged(name: string): void {
    if (name === 'begin' || name === 'end') listen(this);
  }

  override $_connected(): void {
    listen(this);
  }

  override $_disconnected(): void {
    listen(this);
  }
}

defineHandlers(SVGAnimationElement.prototype, 'begin end', 'Event');

onMessage('svgAnimation', ([id, hasBegun]) => {
  const element = nodeById(id);
  if (element instanceof SVGAnimationElement)
    fromEventLoop(() => fire(element, hasBegun ? 'beginEvent' : 'endEvent'));
});
