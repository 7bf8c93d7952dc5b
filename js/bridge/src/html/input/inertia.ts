// Goes on scrolling after a swipe, ever more slowly.
import { now } from '../../base/loop/clock.ts';
import { onFrame, requestNextFrame } from '../../base/loop/frames.ts';

/** Returns whether anything has moved. */
type Scroll = (x: number, y: number) => boolean;

/** The speed is that of the swipe's last part. */
const SAMPLED_MS = 100;
/** In this time the speed falls to 1/e. */
const DECAY_MS = 325;
/** In pixels a millisecond. */
const SPEED = { toStart: 0.15, toStop: 0.02, most: 8 };

let samples: { time: number; x: number; y: number }[] = [];
let fling: { time: number; x: number; y: number; scroll: Scroll } | undefined;

/** Notes that the user has scrolled by this much. */
export function noteSwipe(x: number, y: number): void {
  const time = now();
  samples = [...samples.filter((each) => each.time > time - SAMPLED_MS), { time, x, y }];
}

/** Returns whether something was still moving. */
export function stopFling(): boolean {
  const wasMoving = !!fling;
  fling = undefined;
  return wasMoving;
}

export function startFling(scroll: Scroll): void {
  const [first, ...rest] = samples.splice(0).filter((each) => each.time > now() - SAMPLED_MS);
  const duration = first ? now() - first.time : 0;
  const speedAlong = (axis: 'x' | 'y') =>
    rest.reduce((sum, each) => sum + each[axis], 0) / duration;
  const [x, y] = [speedAlong('x'), speedAlong('y')];
  if (duration === 0 || Math.hypot(x, y) < SPEED.toStart) return;
  const share = Math.min(1, SPEED.most / Math.hypot(x, y));
  fling = { time: now(), x: x * share, y: y * share, scroll };
  requestNextFrame();
}

onFrame('resize', () => {
  if (!fling) return;
  const { time, x, y, scroll } = fling;
  const left = Math.exp((time - now()) / DECAY_MS);
  const travel = DECAY_MS * (1 - left);
  fling = { time: now(), x: x * left, y: y * left, scroll };
  const isStuck = !scroll(x * travel, y * travel) && Math.hypot(x, y) * travel >= 1;
  if (isStuck || Math.hypot(x, y) * left < SPEED.toStop) stopFling();
  else requestNextFrame();
});
