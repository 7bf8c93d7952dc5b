// `matchMedia`, and the `change` events of its lists.
import { defineEvent } from '../../base/events/define-event.ts';
import { fire, fromEventLoop } from '../../base/events/dispatch.ts';
import { EventTarget } from '../../base/events/event-target.ts';
import { Css } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { handlerOf, setHandler } from '../../base/events/handlers.ts';
import { onFrame, requestNextFrame } from '../../base/loop/frames.ts';
import { onViewportChange } from '../viewport.ts';
import { readQueries } from './media-list.ts';

type Listen = Parameters<EventTarget['addEventListener']>;

export const MediaQueryListEvent = defineEvent('MediaQueryListEvent', {
  media: '',
  matches: false,
})();

/** The lists that have listeners, each with its answer as of the last frame. */
const watched = new Map<MediaQueryList, boolean>();
let isStale = false;

/** A viewport other than the page's. */
interface Elsewhere {
  matchMedia(queries: string[]): boolean[];
}

let made = 0;

export class MediaQueryList extends EventTarget {
  readonly $_order = ++made;
  readonly #media: string;
  readonly #elsewhere?: Elsewhere;

  constructor(media: string, elsewhere?: Elsewhere) {
    super();
    [this.#media, this.#elsewhere] = [readQueries(media).join(', '), elsewhere];
  }

  get media(): string {
    return this.#media;
  }

  get matches(): boolean {
    return (this.#elsewhere?.matchMedia([this.#media]) ?? call(Css.matchMedia, [this.#media]))[0]!;
  }

  /** It is kept alive, and asked again, only while something listens. */
  #review(): void {
    if (!this.$_listeners?.has('change')) watched.delete(this);
    else if (!watched.has(this)) watched.set(this, this.matches);
  }

  override addEventListener(...args: Listen): void {
    super.addEventListener(...args);
    this.#review();
  }

  override removeEventListener(...args: Listen): void {
    super.removeEventListener(...args);
    this.#review();
  }

  get onchange(): unknown {
    return handlerOf(this, 'change');
  }

  set onchange(handler: unknown) {
    setHandler(this, 'change', handler);
    this.#review();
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
  for (const list of [...watched.keys()].sort((a, b) => a.$_order - b.$_order)) {
    const { matches, media } = list;
    if (watched.get(list) !== !matches) continue;
    watched.set(list, matches);
    fromEventLoop(() => fire(list, new MediaQueryListEvent('change', { media, matches })));
    if (!list.$_listeners?.has('change')) watched.delete(list);
  }
}

/** Some viewport has changed. */
export function markStale(): void {
  isStale = true;
  requestNextFrame();
}

onViewportChange(markStale);
onFrame('mediaQueries', reportChanges);
