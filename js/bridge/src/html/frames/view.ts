// The realm that shows a frame's page, as its parent sees it.
import { onFrame, requestFrame } from '../../base/loop/frames.ts';
import { saving } from '../../base/loop/work.ts';
import type { Element } from '../../dom/element.ts';
import { idOf } from '../../dom/mirror.ts';
import {
  type FrameRights,
  Frames,
  Geometry,
  type Viewport,
  type WindowCommand,
} from '../../host/protocol/index.ts';
import { call, onMessage, query } from '../../host/services.ts';
import { computedValue } from '../../view/css/computed.ts';
import { viewport } from '../../view/viewport.ts';
import { remotePart } from '../lazy-parts.ts';
import { frameHooks, hearCalls } from './hooks.ts';
import type { ToFrame, ToParent } from './notes.ts';
import type { Link } from './remote/link.ts';

export interface ViewOwner {
  readonly element: Element;
  hear(note: ToParent): void;
  command(command: WindowCommand): void;
  resized(): void;
  /** What stands for the window of the frame's page. */
  linkedWindow(): object;
}

const views = new Map<number, FrameView>();
/** The views whose pages are unloading, each with what tells that it has finished. */
const closing = new Map<number, { view: FrameView; done(): void }>();

/** The content box, from the border box's corner and without transforms. */
export function contentBox(element: Element) {
  const [x, y, width, height] = query(Geometry.clientRect, idOf(element)) ?? [0, 0, 0, 0];
  const [top = 0, right = 0, bottom = 0, left = 0] = ['top', 'right', 'bottom', 'left'].map(
    (side) => parseFloat(computedValue(element, `padding-${side}`)) || 0,
  );
  return {
    x: x + left,
    y: y + top,
    width: Math.max(0, width - left - right),
    height: Math.max(0, height - top - bottom),
  };
}

function viewportOf(element: Element): Viewport {
  const { width, height } = contentBox(element);
  const scale = viewport.scale * query(Geometry.zoom, idOf(element));
  return { ...viewport, width, height, scale };
}

export class FrameView {
  readonly id: number;
  #told: string;
  /** That of its page, once that has begun. */
  #realm?: number;
  #link?: Link;

  constructor(
    readonly owner: ViewOwner,
    url: string,
    name: string,
    readonly rights: FrameRights,
  ) {
    const first = viewportOf(owner.element);
    this.#told = JSON.stringify(first);
    this.id = call(Frames.open, url, name, first, rights);
    views.set(this.id, this);
  }

  tell(note: ToFrame): void {
    call(Frames.tell, this.id, note);
  }

  /** Gives the page the element's size, if that has changed or the page is `new`. */
  fit(isNew = false): void {
    const now = viewportOf(this.owner.element);
    const hasChanged = this.#told !== (this.#told = JSON.stringify(now));
    if (hasChanged || isNew) this.tell({ type: 'viewport', viewport: now });
    if (hasChanged) this.owner.resized();
  }

  /** Notes which realm its page runs in. Each new page has a higher number. */
  began(realm: number): void {
    if (realm <= (this.#realm ?? 0)) return;
    this.#link?.end();
    [this.#realm, this.#link] = [realm, undefined];
  }

  /** The way to its page's objects, unless a sandbox or a lack of script rules that out. */
  get link(): Link | undefined {
    if (!this.#realm || !this.rights.runsScript || this.rights.sandbox) return undefined;
    const { owner } = this;
    return (this.#link ??= new (remotePart().Link)(
      this.#realm,
      owner.linkedWindow(),
      owner.element,
    ));
  }

  ask(note: ToFrame): unknown {
    this.fit();
    return call(Frames.ask, this.id, note);
  }

  /** The parent's own unloading waits for what the page is saving. */
  close(): void {
    if (!views.delete(this.id)) return;
    if (this.rights.runsScript) closing.set(this.id, { view: this, done: saving.begin() });
    call(Frames.close, this.id);
    requestFrame();
  }
}

frameHooks.linkToFrame = (realm, id) => {
  const view = views.get(id) ?? closing.get(id)?.view;
  view?.began(realm);
  return view?.link?.realm === realm ? view.link : undefined;
};
hearCalls();
onFrame('intersectionObservers', () => views.forEach((view) => view.fit()));
onMessage('fromFrame', ([id, note]) => views.get(id)?.owner.hear(note as ToParent));
onMessage('frameCommand', ([id, order]) => views.get(id)?.owner.command(order as WindowCommand));
onMessage('framePainted', (id) => {
  const view = views.get(id);
  if (!view) return;
  query(Frames.show, id, idOf(view.owner.element));
  requestFrame();
});
onMessage('frameClosed', (id) => {
  views.get(id)?.close();
  closing.get(id)?.done();
  closing.get(id)?.view.began(Infinity);
  closing.delete(id);
});
