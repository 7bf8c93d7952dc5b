// HTML's "update the rendering". A frame happens only when something has asked for one.
import { now } from './clock.ts';
import { runCallback } from './errors.ts';
import { cancelTask, queueTask, type Task } from './tasks.ts';

/** The steps of a frame, in order. */
const PHASES = [
  'resize',
  'scroll',
  'mediaQueries',
  'animations',
  'callbacks',
  'resizeObservers',
  'focus',
  'intersectionObservers',
  'canvases',
  'present',
] as const;
type Phase = (typeof PHASES)[number];
type Step = (time: number) => void;

let frameMs = 1000 / 60;

const steps: { rank: number; step: Step }[] = [];
let pending: Task | undefined;
let lastTime = -Infinity;

/** Sets the most frames a second that changes ask for. */
export function setFrameRate(perSecond: number): void {
  frameMs = 1000 / perSecond;
}

/** Adds a step to every frame. It should return at once when it has nothing to do. */
export function onFrame(phase: Phase, step: Step): void {
  steps.push({ rank: PHASES.indexOf(phase), step });
  steps.sort((a, b) => a.rank - b.rank);
}

let inFrame = false;
let wantsAnother = false;
let isStopped = false;

/** Asks for a frame to show a change. Within a frame this does nothing: that frame shows it. */
export function requestFrame(): void {
  if (pending || inFrame || isStopped) return;
  pending = queueTask(runFrame, Math.max(0, lastTime + frameMs - now()));
}

/** Asks for a frame that has not begun yet, as whatever moves does on each frame. */
export function requestNextFrame(): void {
  if (inFrame) wantsAnother = true;
  else requestFrame();
}

/** Brings a waiting frame forward, so that the answer to a press does not wait for its turn. */
export function hurryFrame(): void {
  if (!pending || pending.due <= now()) return;
  cancelTask(pending);
  pending = queueTask(runFrame);
}

/** A page that is unloading is not drawn again. */
export function stopFrames(): void {
  if (pending) cancelTask(pending);
  [pending, isStopped] = [undefined, true];
}

/** The time at which the latest frame began. */
export function frameTime(): number {
  return Math.max(0, lastTime);
}

/** When the frame that has been asked for is due, or infinity. */
export function nextFrameDue(): number {
  return pending?.due ?? Infinity;
}

export function isFramePending(): boolean {
  return pending !== undefined;
}

/** Runs a frame now, in place of one that was waiting for its turn. */
export function runFrame(): void {
  if (inFrame || isStopped) return;
  if (pending) cancelTask(pending);
  pending = undefined;
  inFrame = true;
  const time = (lastTime = now());
  for (const { step } of steps) runCallback(() => step(time));
  inFrame = false;
  if (wantsAnother) requestFrame();
  wantsAnother = false;
}
