// `video` and `audio`. They take their box and their poster, and fail to play anything.
import { delayLoadEvent, stopDelayingLoadEvent } from '../../base/loop/load-delays.ts';
import { getAttribute, hasAttribute } from '../../dom/attributes.ts';
import { document } from '../../dom/document.ts';
import { DOMException } from '../../base/exception.ts';
import { childNamed } from '../../dom/tree.ts';
import { constants } from '../../base/webidl.ts';
import { fire, fireLater } from '../../base/events/dispatch.ts';
import { deliverMessage } from '../../host/services.ts';
import { HTMLElement } from '../../dom/html-element.ts';
import { FETCHING, reflect, resolveUrl } from '../../dom/reflect.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { load, newHandle, release } from '../../web/pictures.ts';
import { attach } from './attach.ts';

const REFUSAL = 'RVST does not play audio or video';
const NETWORK_NO_SOURCE = 3;

export class MediaError {
  readonly code = 4;
  readonly message = REFUSAL;
}

export class TimeRanges {
  readonly length = 0;

  start(): never {
    throw new DOMException('There are no ranges.', 'IndexSizeError');
  }

  end(): never {
    return this.start();
  }
}

interface Settings {
  volume: number;
  muted?: boolean;
  playbackRate: number;
  currentTime: number;
  error: MediaError | null;
  failing?: boolean;
}

function settingsOf(player: HTMLMediaElement): Settings {
  return (player.$_settings ??= { volume: 1, playbackRate: 1, currentTime: 0, error: null });
}

function change<K extends keyof Settings>(
  player: HTMLMediaElement,
  name: K,
  value: Settings[K],
  event: string,
) {
  if (settingsOf(player)[name] === value) return;
  settingsOf(player)[name] = value;
  fireLater(player, event);
}

export class HTMLMediaElement extends HTMLElement {
  declare $_settings?: Settings;

  get error(): MediaError | null {
    return settingsOf(this).error;
  }

  get networkState(): number {
    return this.error ? NETWORK_NO_SOURCE : 0;
  }

  get volume(): number {
    return settingsOf(this).volume;
  }

  set volume(volume: number) {
    if (!(volume >= 0 && volume <= 1))
      throw new DOMException('The volume is from 0 to 1.', 'IndexSizeError');
    change(this, 'volume', +volume, 'volumechange');
  }

  get muted(): boolean {
    return settingsOf(this).muted ?? hasAttribute(this, 'muted');
  }

  set muted(muted: boolean) {
    if (!!muted !== this.muted) change(this, 'muted', !!muted, 'volumechange');
  }

  get playbackRate(): number {
    return settingsOf(this).playbackRate;
  }

  set playbackRate(rate: number) {
    change(this, 'playbackRate', +rate, 'ratechange');
  }

  get currentTime(): number {
    return settingsOf(this).currentTime;
  }

  set currentTime(time: number) {
    settingsOf(this).currentTime = +time;
  }

  canPlayType(): string {
    return '';
  }

  load(): void {
    const settings = settingsOf(this);
    const source = childNamed(this, 'source');
    if (settings.failing || !(source || hasAttribute(this, 'src'))) return;
    settings.failing = true;
    queueTask(() => {
      Object.assign(settings, { failing: false, error: new MediaError() });
      deliverMessage({ topic: 'warning', data: REFUSAL });
      if (source) fire(source, 'error');
      fire(this, 'error');
    });
  }

  play(): Promise<never> {
    return Promise.reject(new DOMException(`${REFUSAL}.`, 'NotSupportedError'));
  }

  /** It is always paused. */
  pause(): void {}

  override $_connected(): void {
    if (!this.error) this.load();
  }

  override $_attributeChanged(name: string): void {
    if (name === 'src' && this.ownerDocument === document) this.load();
  }
}

export class HTMLAudioElement extends HTMLMediaElement {}

export class HTMLVideoElement extends HTMLMediaElement {
  declare $_poster?: number;

  override $_connected(): void {
    super.$_connected();
    this.$_showPoster();
  }

  override $_attributeChanged(name: string): void {
    super.$_attributeChanged(name);
    if (name === 'poster' && this.$_id > 0) this.$_showPoster();
  }

  $_showPoster(): void {
    const handle = (this.$_poster ??= newHandle(this));
    const poster = getAttribute(this, 'poster');
    const show = () => {
      stopDelayingLoadEvent(this);
      attach(this, handle);
    };
    if (!poster) release(handle);
    const isLoading = !!poster && !load(handle, resolveUrl(this, poster), 1, show);
    show();
    if (isLoading) delayLoadEvent(this);
  }
}

function defineFixed(prototype: object, values: object): void {
  for (const [name, value] of Object.entries(values)) {
    Object.defineProperty(prototype, name, { get: () => value, configurable: true });
  }
}

const ranges = { buffered: new TimeRanges(), seekable: new TimeRanges(), played: new TimeRanges() };
defineFixed(HTMLMediaElement.prototype, {
  ...ranges,
  currentSrc: '',
  readyState: 0,
  duration: NaN,
});
defineFixed(HTMLMediaElement.prototype, { paused: true, ended: false, seeking: false });
defineFixed(HTMLVideoElement.prototype, { videoWidth: 0, videoHeight: 0 });
constants(MediaError, {
  MEDIA_ERR_ABORTED: 1,
  MEDIA_ERR_NETWORK: 2,
  MEDIA_ERR_DECODE: 3,
  MEDIA_ERR_SRC_NOT_SUPPORTED: 4,
});
constants(HTMLMediaElement, { HAVE_NOTHING: 0, NETWORK_EMPTY: 0, NETWORK_NO_SOURCE });
reflect(HTMLMediaElement, {
  keywords: {
    crossOrigin: FETCHING.crossOrigin,
    preload: { values: 'none metadata auto', missing: 'metadata' },
  },
  booleans: 'autoplay controls loop defaultMuted=muted',
  urls: 'src',
});
reflect(HTMLVideoElement, {
  booleans: 'playsInline',
  urls: 'poster',
  unsigned: { width: 0, height: 0 },
});
