// Under the virtual clock, makes the date and random numbers the same on every run.
import { defineGlobal } from '../base/webidl.ts';
import { settings } from '../host/host.ts';
import { now } from '../base/loop/clock.ts';

const VIRTUAL_EPOCH = Date.UTC(2026, 0, 1);

let state = 0x2545f491;

/** The next 32 bits of a fixed sequence (SplitMix32). */
export function seededWord(): number {
  let word = (state = (state + 0x9e3779b9) | 0);
  word = Math.imul(word ^ (word >>> 16), 0x21f0aaad);
  word = Math.imul(word ^ (word >>> 15), 0x735a2d97);
  return (word ^ (word >>> 15)) >>> 0;
}

export function installDeterminism(): void {
  if (settings.clock !== 'virtual') return;
  // Far enough apart in the sequence that two realms never make the same id.
  state = (state + Math.imul((settings.realm - 1) << 22, 0x9e3779b9)) | 0;
  Math.random = () => seededWord() / 2 ** 32;
  const today = () => VIRTUAL_EPOCH + Math.floor(settings.timeOrigin + now());
  const VirtualDate = new Proxy(Date, {
    apply: (Real) => new Real(today()).toString(),
    construct: (Real, args, target) =>
      Reflect.construct(Real, args.length ? args : [today()], target),
  });
  Date.now = today;
  Date.prototype.constructor = VirtualDate;
  defineGlobal('Date', VirtualDate);
}
