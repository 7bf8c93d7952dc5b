// The pixels behind a canvas, and the commands that wait to be sent to them.
import { beforeFlush } from '../../host/op-buffer.ts';
import { call, callForBytes } from '../../host/services.ts';
import { requestFrame } from '../../loop/frames.ts';
import { Blob } from '../../platform/blob.ts';
import { newHandle } from '../handles.ts';

const MAX_WAITING = 10_000;
const DEFAULT_JPEG_QUALITY = 0.92;

const unsent = new Set<Surface>();

export class Surface {
  readonly handle = newHandle(this);
  width = 0;
  height = 0;
  /** Told when the canvas has been cleared by a change of size. */
  onReset?: () => void;
  #commands: object[] = [];

  constructor(width: number, height: number) {
    this.reset(width, height);
  }

  reset(width: number, height: number): void {
    Object.assign(this, { width, height });
    this.#commands = [];
    call('canvas', 'reset', { handle: this.handle, width, height });
    this.onReset?.();
    requestFrame();
  }

  push(command: object): void {
    if (this.#commands.length === 0) {
      unsent.add(this);
      requestFrame();
    }
    if (this.#commands.push(command) >= MAX_WAITING) this.send();
  }

  send(): void {
    unsent.delete(this);
    const commands = this.#commands.splice(0);
    if (commands.length > 0) call('canvas', 'draw', { handle: this.handle, commands });
  }

  /** The picture as a PNG or JPEG file. Any other type gives a PNG, as the standard asks. No pixels give none. */
  toBlob(type?: string, quality?: number): Blob | null {
    this.send();
    const isJpeg = `${type}`.toLowerCase() === 'image/jpeg';
    const share =
      typeof quality === 'number' && quality >= 0 && quality <= 1 ? quality : DEFAULT_JPEG_QUALITY;
    const args = {
      handle: this.handle,
      quality: isJpeg ? Math.max(1, Math.round(share * 100)) : null,
    };
    const bytes = callForBytes('canvas', 'encode', args);
    if (bytes.length === 0) return null;
    return new Blob([bytes], { type: isJpeg ? 'image/jpeg' : 'image/png' });
  }
}

beforeFlush(() => unsent.forEach((surface) => surface.send()));
