// The app's time: the host's clock, or a virtual one that moves only when told to.
import { host, settings } from '../../host/host.ts';

let origin = 0;
let virtualTime = 0;

export function startClock(): void {
  origin = host.now();
}

/** Milliseconds since the realm started. */
export function now(): number {
  return settings.clock === 'virtual' ? virtualTime : host.now() - origin;
}

export function setVirtualTime(time: number): void {
  virtualTime = Math.max(virtualTime, time);
}

/** Goes on in real time from now, for a page's last work, which no harness drives. */
export function releaseClock(): void {
  origin = host.now() - now();
  settings.clock = 'real';
}
