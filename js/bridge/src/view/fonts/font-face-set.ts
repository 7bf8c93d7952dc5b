// `document.fonts`.
import { DOMException } from '../../base/exception.ts';
import { fire, fromEventLoop } from '../../base/events/dispatch.ts';
import { EventTarget } from '../../base/events/event-target.ts';
import { Event, type EventInit } from '../../base/events/event.ts';
import { defineHandlers } from '../../base/events/handlers.ts';
import { type FaceStatus, Fonts } from '../../host/protocol/index.ts';
import { call, query } from '../../host/services.ts';
import { requestFrame } from '../../base/loop/frames.ts';
import { adopt, faces, FIRST_SCRIPT_FACE, FontFace, setStatus } from './font-face.ts';

export { FontFace };

const added = new Set<FontFace>();
/** The faces of the set that have begun to load since it was last at rest. */
const round = new Set<FontFace>();
let waiting: (() => void)[] = [];

/** The faces of `@font-face` rules, and then those that script has added. */
function members(): FontFace[] {
  const ruled = query(Fonts.rules).map(({ id, status, ...descriptors }) => {
    const face = faces.get(id) ?? adopt(Object.create(FontFace.prototype), id, descriptors);
    if (face.$_status !== status) setStatus(face, status);
    return face;
  });
  return [...ruled, ...added];
}

function matching(font: string, text: string): FontFace[] {
  const ids = query(Fonts.matching, `${font}`, `${text}`);
  if (!ids) throw new DOMException(`'${font}' is not a font.`, 'SyntaxError');
  return members().filter((face) => ids.includes(face.$_id));
}

function enable(face: FontFace, on: boolean): void {
  call(Fonts.enable, face.$_id, on);
  requestFrame();
}

const isLoading = () => query(Fonts.isLoading);

export class FontFaceSetLoadEvent extends Event {
  readonly fontfaces: readonly FontFace[];

  constructor(type: string, init?: EventInit & { fontfaces?: FontFace[] }) {
    super(type, init);
    this.fontfaces = Object.freeze([...(init?.fontfaces ?? [])]);
  }
}

export class FontFaceSet extends EventTarget {
  get status(): 'loading' | 'loaded' {
    return isLoading() ? 'loading' : 'loaded';
  }

  get ready(): Promise<this> {
    if (!isLoading()) return Promise.resolve(this);
    return new Promise((resolve) => waiting.push(() => resolve(this)));
  }

  get size(): number {
    return members().length;
  }

  add(face: FontFace): this {
    if (!(face instanceof FontFace)) throw new TypeError('Expected a FontFace.');
    if (face.$_id >= FIRST_SCRIPT_FACE && !added.has(face)) {
      added.add(face);
      enable(face, true);
    }
    return this;
  }

  delete(face: FontFace): boolean {
    const had = added.delete(face);
    if (had) enable(face, false);
    return had;
  }

  clear(): void {
    for (const face of [...added]) this.delete(face);
  }

  has(face: FontFace): boolean {
    return members().includes(face);
  }

  check(font: string, text = ' '): boolean {
    return matching(font, text).every((face) => face.status === 'loaded');
  }

  async load(font: string, text = ' '): Promise<FontFace[]> {
    return Promise.all(matching(font, text).map((face) => face.load()));
  }

  forEach(visit: (face: FontFace, same: FontFace, set: this) => void, thisArg?: unknown): void {
    for (const face of members()) visit.call(thisArg, face, face, this);
  }

  values() {
    return members().values();
  }

  keys() {
    return this.values();
  }

  entries() {
    return new Set(members()).entries();
  }

  [Symbol.iterator]() {
    return this.values();
  }
}

defineHandlers(FontFaceSet.prototype, 'loading loadingdone loadingerror');

export const fonts = new FontFaceSet();

function fireLoadingEvent(type: string, fontfaces: FontFace[]): void {
  fromEventLoop(() => fire(fonts, new FontFaceSetLoadEvent(type, { fontfaces })));
}

export function statusChanged(id: number, status: FaceStatus): void {
  const isMember = members().some((face) => face.$_id === id);
  const face = faces.get(id);
  if (face && id >= FIRST_SCRIPT_FACE) setStatus(face, status);
  if (face && isMember && status === 'loading' && round.add(face).size === 1)
    fireLoadingEvent('loading', []);
  if (status === 'loading' || isLoading()) return;
  const [done, resolvers] = [[...round], waiting];
  round.clear();
  waiting = [];
  for (const resolve of resolvers) resolve();
  if (done.length === 0) return;
  const failed = done.filter((each) => each.status === 'error');
  fireLoadingEvent(
    'loadingdone',
    done.filter((each) => !failed.includes(each)),
  );
  if (failed.length > 0) fireLoadingEvent('loadingerror', failed);
}
