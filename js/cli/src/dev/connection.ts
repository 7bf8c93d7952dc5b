// An HTTP connection inside this process, so that Vite's server needs no socket.
import { Duplex } from 'node:stream';

class End extends Duplex {
  other!: End;
  // Node's HTTP reads and tunes a socket with these, which mean nothing here.
  readonly remoteAddress = '127.0.0.1';
  setTimeout = () => this;
  setNoDelay = () => this;
  setKeepAlive = () => this;

  /** Node's parser cannot be entered from its own callback. */
  #deliver(chunk: Buffer | null, done: () => void): void {
    setImmediate(() => {
      if (!this.other.destroyed) this.other.push(chunk);
      done();
    });
  }

  override _read(): void {}

  override _write(chunk: Buffer, _: unknown, done: () => void): void {
    this.#deliver(chunk, done);
  }

  override _final(done: () => void): void {
    this.#deliver(null, done);
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#deliver(null, () => done(error));
  }
}

export function connectedPair(): [Duplex, Duplex] {
  const [near, far] = [new End({ allowHalfOpen: false }), new End({ allowHalfOpen: false })];
  [near.other, far.other] = [far, near];
  return [near, far];
}
