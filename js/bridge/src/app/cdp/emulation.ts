// The Emulation domain: the viewport, the user's preferences, and a focus that stays.
import type { Protocol } from 'devtools-protocol';
import { debugHooks } from '../../base/debug-hooks.ts';
import { fromEventLoop } from '../../base/events/dispatch.ts';
import { settings } from '../../host/host.ts';
import { Page, type RawInput, type Viewport, Window } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { setWindowFocus, windowHasFocus } from '../../html/focus/focus.ts';
import { adoptViewport, onViewportChange, viewport } from '../../view/viewport.ts';
import { resize } from '../lifecycle.ts';
import { hasBegun } from './frame.ts';
import { type Domain, expectTypes, fail, perSession, type Session } from './session.ts';

interface Overrides {
  metrics?: Protocol.Emulation.SetDeviceMetricsOverrideRequest;
  features?: Record<string, string>;
  keepsFocus?: boolean;
}

const MAX_PIXELS = 16_384;
/** The values of each media feature that can be emulated. */
const FEATURES: Record<string, string[]> = {
  'prefers-color-scheme': ['light', 'dark'],
  'prefers-reduced-motion': ['reduce', 'no-preference'],
  'prefers-contrast': ['more', 'no-preference'],
  'forced-colors': ['none'],
};

const all = new Set<Overrides>();
/** The window's own viewport, while the page is given another. */
let real: Viewport | undefined;
let applied: Viewport | undefined;
let ownSize: { width: number; height: number } | undefined;
let askedSize = '';
/** Whether the window has the focus, while the page is told that it does. */
let hasRealFocus: boolean | undefined;

function emulate(base: Viewport, { metrics, features = {} }: Overrides): Viewport {
  const is = (name: string, value: string, otherwise: boolean) =>
    features[name] ? features[name] === value : otherwise;
  const { reducedMotion, moreContrast } = base.preferences;
  return {
    width: metrics?.width || base.width,
    height: metrics?.height || base.height,
    scale: metrics?.deviceScaleFactor || base.scale,
    colorScheme: is('prefers-color-scheme', 'dark', base.colorScheme === 'dark') ? 'dark' : 'light',
    preferences: {
      reducedMotion: is('prefers-reduced-motion', 'reduce', reducedMotion),
      moreContrast: is('prefers-contrast', 'more', moreContrast),
    },
  };
}

/** A window draws nothing outside its page, so it takes the emulated size and later its own again. */
function fitWindow(actual: Viewport, wanted: Viewport): void {
  if (settings.headless) return;
  const isSized = [...all].some(({ metrics }) => metrics?.width || metrics?.height);
  const zoom = wanted.scale / actual.scale;
  const size = isSized ? { width: wanted.width * zoom, height: wanted.height * zoom } : ownSize;
  ownSize = isSized ? (ownSize ?? { width: actual.width, height: actual.height }) : undefined;
  // Asked once, since a window manager may refuse.
  if (size && askedSize !== (askedSize = JSON.stringify(size)))
    call(Window.change, { setSize: size });
}

/** A page that has yet to load gets its viewport with no `resize` event. */
function applyViewport(isQuiet = !hasBegun): void {
  real ??= viewport;
  const next = [...all].reduce(emulate, real);
  fitWindow(real, next);
  if (JSON.stringify(next) === JSON.stringify(emulate(viewport, {}))) return;
  applied = next;
  if (!isQuiet) return resize(next);
  call(Page.setViewport, next);
  adoptViewport(next);
}

function applyFocus(): void {
  const keepsFocus = [...all].some((each) => each.keepsFocus);
  const shown = keepsFocus || (hasRealFocus ?? windowHasFocus());
  hasRealFocus = keepsFocus ? (hasRealFocus ?? windowHasFocus()) : undefined;
  fromEventLoop(() => setWindowFocus(shown));
}

export function hidesFocusChange(raw: RawInput): boolean {
  if (raw.type !== 'windowFocus' || hasRealFocus === undefined) return false;
  hasRealFocus = raw.focused;
  return true;
}

const overridesOf = perSession((session) => {
  const overrides: Overrides = {};
  all.add(overrides);
  session.onDetach(() => {
    if (!all.delete(overrides)) return;
    applyViewport();
    applyFocus();
  });
  return overrides;
});

/** A headless window keeps its page's viewport for the next page, which must find the real one. */
export function endEmulation(): void {
  if (all.size > 0 && real) call(Page.setViewport, real);
  all.clear();
}

export function installEmulation(): void {
  const follow = (isQuiet: boolean) => {
    if (viewport === applied) return;
    real = viewport;
    if (all.size > 0) applyViewport(isQuiet);
  };
  onViewportChange(() => follow(false));
  debugHooks.windowOpened = () => follow(true);
}

function override(session: Session, change: Overrides): void {
  Object.assign(overridesOf(session), change);
  applyViewport();
}

export const EMULATION: Domain = {
  'Emulation.setDeviceMetricsOverride'(metrics, session) {
    const { width, height, deviceScaleFactor: scale } = metrics;
    expectTypes('number', { width, height, deviceScaleFactor: scale });
    if (metrics.mobile) fail('RVST does not emulate mobile devices');
    const longest = Math.max(width || viewport.width, height || viewport.height);
    if (Math.min(width, height, scale) < 0 || longest * (scale || viewport.scale) > MAX_PIXELS)
      fail(`A viewport has from 1 to ${MAX_PIXELS} pixels a side`);
    override(session, { metrics });
  },
  'Emulation.clearDeviceMetricsOverride': (_, session) => override(session, { metrics: undefined }),
  'Emulation.setEmulatedMedia'({ media, features = [] }, session) {
    if (media && media !== 'screen') fail(`RVST does not emulate the medium '${media}'`);
    for (const { name, value } of features) {
      if (value && !(Object.hasOwn(FEATURES, name) && FEATURES[name]!.includes(value)))
        fail(`RVST does not emulate '${name}: ${value}'`);
    }
    override(session, { features: Object.fromEntries(features.map((it) => [it.name, it.value])) });
  },
  'Emulation.setFocusEmulationEnabled'({ enabled }, session) {
    overridesOf(session).keepsFocus = enabled;
    applyFocus();
  },
  'Emulation.setTouchEmulationEnabled'({ enabled }) {
    if (enabled) fail('RVST does not emulate a touch screen, though it takes touch events');
  },
};
