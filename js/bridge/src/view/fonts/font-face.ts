// `FontFace`: one face, made by script or by an `@font-face` rule.
import { document } from '../../dom/document.ts';
import { DOMException } from '../../base/exception.ts';
import { accessor } from '../../base/webidl.ts';
import { type FaceStatus, Fonts } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { requestFrame } from '../../base/loop/frames.ts';
import { bytesOf, isBufferSource } from '../../web/encoding.ts';

export type Descriptors = Record<string, string>;

/** Each descriptor's name in CSS, and its initial value. */
const DESCRIPTORS: Record<string, [name: string, initial: string]> = {
  family: ['font-family', ''],
  style: ['font-style', 'normal'],
  weight: ['font-weight', 'normal'],
  stretch: ['font-stretch', 'normal'],
  unicodeRange: ['unicode-range', 'U+0-10FFFF'],
  featureSettings: ['font-feature-settings', 'normal'],
  variationSettings: ['font-variation-settings', 'normal'],
  display: ['font-display', 'auto'],
  sizeAdjust: ['size-adjust', '100%'],
  ascentOverride: ['ascent-override', 'normal'],
  descentOverride: ['descent-override', 'normal'],
  lineGapOverride: ['line-gap-override', 'normal'],
};

/** The engine numbers the faces of rules below this. */
export const FIRST_SCRIPT_FACE = 2 ** 30;
let nextId = FIRST_SCRIPT_FACE;

/** Every face that script has seen, by the engine's id for it. */
export const faces = new Map<number, FontFace>();

export class FontFace {
  declare $_id: number;
  declare $_descriptors: Descriptors;
  declare $_source?: string;
  declare $_status: FaceStatus;
  declare $_loaded: Promise<FontFace>;
  declare $_finish: (error?: DOMException) => void;

  constructor(family: string, source: unknown, descriptors?: Descriptors) {
    adopt(this, nextId++, { ...descriptors, family: `${family}` });
    const bytes = isBufferSource(source) ? bytesOf(source) : undefined;
    if (!bytes) this.$_source = `${source}`;
    if (!define(this, bytes)) setStatus(this, 'error', 'SyntaxError');
    else if (bytes) this.$_status = 'loading';
  }

  get status(): FaceStatus {
    return this.$_status;
  }

  get loaded(): Promise<FontFace> {
    return this.$_loaded;
  }

  load(): Promise<FontFace> {
    if (this.$_status === 'unloaded') {
      this.$_status = 'loading';
      call(Fonts.load, this.$_id);
    }
    return this.$_loaded;
  }
}

/** Makes `face` the object of one of the engine's faces. */
export function adopt(face: FontFace, id: number, descriptors: Descriptors): FontFace {
  face.$_id = id;
  face.$_descriptors = descriptors;
  face.$_status = 'unloaded';
  face.$_loaded = new Promise((resolve, reject) => {
    face.$_finish = (error) => (error ? reject(error) : resolve(face));
  });
  // A failure that nobody waits for is not an unhandled rejection.
  face.$_loaded.catch(() => {});
  faces.set(id, face);
  return face;
}

export function setStatus(face: FontFace, status: FaceStatus, reason?: string): void {
  face.$_status = status;
  if (status === 'loaded') face.$_finish();
  if (status !== 'error') return;
  const isData = face.$_id >= FIRST_SCRIPT_FACE && face.$_source === undefined;
  const message = `The font '${face.$_descriptors.family}' could not be loaded.`;
  face.$_finish(new DOMException(message, reason ?? (isData ? 'SyntaxError' : 'NetworkError')));
}

function define(face: FontFace, bytes?: Uint8Array): boolean {
  const descriptors: Descriptors = face.$_source === undefined ? {} : { src: face.$_source };
  for (const [key, [name]] of Object.entries(DESCRIPTORS)) {
    if (face.$_descriptors[key] !== undefined) descriptors[name] = `${face.$_descriptors[key]}`;
  }
  const family = descriptors['font-family']!;
  if (!/^(["']).*\1$/.test(family)) descriptors['font-family'] = JSON.stringify(family);
  return call(Fonts.define, face.$_id, descriptors, document.baseURI, bytes);
}

for (const [key, [, initial]] of Object.entries(DESCRIPTORS)) {
  accessor(
    FontFace.prototype,
    key,
    function () {
      return `${this.$_descriptors[key] ?? initial}`;
    },
    function (value) {
      if (this.$_id < FIRST_SCRIPT_FACE) {
        throw new DOMException('Change the @font-face rule instead.', 'NotSupportedError');
      }
      this.$_descriptors[key] = `${value}`;
      define(this);
      requestFrame();
    },
  );
}
