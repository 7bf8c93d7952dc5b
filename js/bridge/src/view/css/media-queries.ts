// `matchMedia`, and the `change` events of its lists.
import { defineEvent } from '../../base/events/define-event.ts';
import { fire, fromEventLoop } from '../../base/events/dispatch.ts';
import { EventTarget } from '../../base/events/event-target.ts';
import { Css } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { onFrame } from '../../base/loop/frames.ts';
import { onViewportChange } from '../viewport.ts';

type Listen = Parameters<EventTarget['addEventListener']>;

export const MediaQueryListEvent = defineEvent('MediaQueryListEvent', {
  media: '',
  matches: false,
})();

/** The lists that have listeners, each with its answer as of the last frame. */
const watched = new Map<MediaQueryList, boolean>();
let isStale = false;

function evaluate(lists: MediaQueryList[]): boolean[] {
  return call(
    Css.matchMedia,
    lists.map((list) => list.media),
  );
}

export class MediaQueryList extends EventTarget {
  readonly media: string;
  readonly #listeners = new Set<Listen[1]>();
  #handler: Listen[1] = null;

  constructor(media: string) {
    super();
    this.media = media.trim().replace(/\s*([:,])\s*/g, '$1 ');
  }

  get matches(): boolean {
    return evaluate([this])[0]!;
  }

  override addEventListener(...[type, listener, options]: Listen): void {
    super.addEventListener(type, listener, options);
    this.#listeners.add(listener);
    if (!watched.has(this)) watched.set(this, this.matches);
  }

  override removeEventListener(...[type, listener, options]: Listen): void {
    super.removeEventListener(type, listener, options);
    if (this.#listeners.delete(listener) && this.#listeners.size === 0) watched.delete(this);
  }

  get onchange(): Listen[1] {
    return this.#handler;
  }

  set onchange(handler: Listen[1]) {
    if (this.#handler) this.removeListener(this.#handler);
    this.#handler = typeof handler === 'function' ? handler : null;
    if (this.#handler) this.addListener(this.#handler);
  }

  addListener(listener: Listen[1]): void {
    this.addEventListener('change', listener);
  }

  removeListener(listener: Listen[1]): void {
    this.removeEventListener('change', listener);
  }
}

function reportChanges(): void {
  if (!isStale) return;
  isStale = false;
  const lists = [...watched.keys()];
  evaluate(lists).forEach((matches, index) => {
    const list = lists[index]!;
    if (watched.get(list) !== !matches) return;
    watched.set(list, matches);
    const event = new MediaQueryListEvent('change', { media: list.media, matches });
    fromEventLoop(() => fire(list, event));
  });
}

onViewportChange(() => (isStale = true));
onFrame('mediaQueries', reportChanges);
