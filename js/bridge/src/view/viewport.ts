// The size, scale and colour scheme of the window, as script sees them.
import { accessor, defineGlobal } from '../base/webidl.ts';
import { fire, fromEventLoop } from '../base/events/dispatch.ts';
import { EventTarget, windowTarget } from '../base/events/event-target.ts';
import { defineHandlers } from '../base/events/handlers.ts';
import { settings } from '../host/host.ts';
import { type Viewport, Window } from '../host/protocol/index.ts';
import { call } from '../host/services.ts';
import { onFrame, requestNextFrame } from '../base/loop/frames.ts';

export let viewport: Viewport;

/** Null when there is no window. */
export const placedWindow = () => call(Window.state);

const listeners: (() => void)[] = [];
let resized = false;

/** Hears of each change to the viewport, as soon as it is made. */
export function onViewportChange(listener: () => void): void {
  listeners.push(listener);
}

/** Takes the host's new viewport. The app hears of it in the next frame. */
export function setViewport(next: Viewport): void {
  const { width, height, scale } = viewport;
  resized ||= next.width !== width || next.height !== height || next.scale !== scale;
  viewport = settings.viewport = next;
  for (const listener of listeners) listener();
  requestNextFrame();
}

/** Takes the viewport of a window that has just opened, before the app has seen any other. */
export function adoptViewport(first: Viewport): void {
  viewport = settings.viewport = first;
}

/** Defines read-only numbers that script may still replace, as it may on a browser's window. */
function defineReadings(target: object, readings: Record<string, () => unknown>): void {
  for (const [name, get] of Object.entries(readings)) {
    const set = (value: unknown) => Object.defineProperty(target, name, { value, writable: true });
    Object.defineProperty(target, name, { get, set, enumerable: true, configurable: true });
  }
}

const width = () => Math.round(viewport.width);
const height = () => Math.round(viewport.height);
const zero = () => 0;
const left = () => Math.round(placedWindow()?.x ?? 0);
const top = () => Math.round(placedWindow()?.y ?? 0);
const screenWidth = () => Math.round(placedWindow()?.screenWidth ?? viewport.width);
const screenHeight = () => Math.round(placedWindow()?.screenHeight ?? viewport.height);

export function installViewport(): void {
  viewport = settings.viewport;
  defineReadings(globalThis, {
    innerWidth: width,
    innerHeight: height,
    outerWidth: width,
    outerHeight: height,
    screenX: left,
    screenY: top,
    screenLeft: left,
    screenTop: top,
    devicePixelRatio: () => viewport.scale,
  });

  const screen = { colorDepth: 24, pixelDepth: 24 };
  for (const name of ['width', 'availWidth']) accessor(screen, name, screenWidth);
  for (const name of ['height', 'availHeight']) accessor(screen, name, screenHeight);
  defineGlobal('screen', screen);

  const visualViewport = new EventTarget();
  defineReadings(visualViewport, {
    width: () => viewport.width,
    height: () => viewport.height,
    offsetLeft: zero,
    offsetTop: zero,
    pageLeft: () => Reflect.get(globalThis, 'scrollX'),
    pageTop: () => Reflect.get(globalThis, 'scrollY'),
    scale: () => 1,
  });
  defineHandlers(visualViewport, 'resize scroll');
  defineGlobal('visualViewport', visualViewport);

  onFrame('resize', () => {
    if (!resized) return;
    resized = false;
    fromEventLoop(() => {
      fire(windowTarget, 'resize');
      fire(visualViewport, 'resize');
    });
  });
}
