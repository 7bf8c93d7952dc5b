// Runs scrolls in the engine, animates the smooth ones, and fires `scroll` and `scrollend`.
import { document } from '../../dom/document.ts';
import { nodeById } from '../../dom/mirror.ts';
import type { Node } from '../../dom/node.ts';
import { fire, fromEventLoop } from '../../base/events/dispatch.ts';
import type { Method } from '../../host/method.ts';
import { type Point, Scroll, type ScrollOutcome } from '../../host/protocol/index.ts';
import { onMessage } from '../../host/services.ts';
import { onFrame, requestNextFrame } from '../../base/loop/frames.ts';
import { cancelTask, queueTask, type Task } from '../../base/loop/tasks.ts';
import { measure } from './measure.ts';

interface SmoothScroll {
  from: Point;
  to: Point;
  duration: number;
  start?: number;
}

/** How long the user must pause for a scroll to have ended. */
const SCROLL_END_MS = 120;
/** A smooth scroll lasts this many milliseconds times the root of its distance, up to a limit. */
const SMOOTH_SCROLL_PACE = 1000 / 60;
const LONGEST_SMOOTH_SCROLL_MS = 700;

const smoothScrolls = new Map<Node, SmoothScroll>();
/** The scrolls that the user may not have finished. */
const gestures = new Map<Node, Task>();
const moved = new Set<Node>();
const ended = new Set<Node>();

const nodesOf = (ids: number[]) => ids.flatMap((id) => nodeById(id) ?? []);

/** Grows whenever anything scrolls. */
export let scrollCount = 0;

function noteMoves(ids: number[]): void {
  scrollCount += ids.length;
  for (const node of nodesOf(ids)) {
    moved.add(node);
    ended.add(node);
    requestNextFrame();
  }
}

/** Sends a request to the scroll service. Returns the nodes that it has moved. */
export function requestScroll<Args extends unknown[]>(
  method: Method<[node: number, ...Args], ScrollOutcome>,
  node: Node,
  ...args: NoInfer<Args>
): Node[] {
  const frame = node.$_document.$_frame;
  frame?.scroll(method, node, args);
  const outcome = !frame && measure<Args, ScrollOutcome>(method, node, ...args);
  if (!outcome) return [];
  for (const each of nodesOf(outcome.stopped)) smoothScrolls.delete(each);
  for (const [id, from, to] of outcome.smooth) {
    const distance = Math.max(Math.abs(to.x - from.x), Math.abs(to.y - from.y));
    const duration = Math.min(Math.sqrt(distance) * SMOOTH_SCROLL_PACE, LONGEST_SMOOTH_SCROLL_MS);
    smoothScrolls.set(nodeById(id)!, { from, to, duration });
    requestNextFrame();
  }
  noteMoves(outcome.scrolled);
  return nodesOf(outcome.scrolled);
}

/** Holds back `scrollend`, and snapping, until the user has paused. */
export function continueGesture(node: Node): void {
  const waiting = gestures.get(node);
  if (waiting) cancelTask(waiting);
  const finish = () => {
    gestures.delete(node);
    if (!smoothScrolls.has(node)) requestScroll(Scroll.to, node, null, null, false, 'smooth');
    ended.add(node);
    requestNextFrame();
  };
  gestures.set(node, queueTask(finish, SCROLL_END_MS));
}

function advanceSmoothScrolls(time: number): void {
  for (const [node, smoothScroll] of [...smoothScrolls]) {
    const { from, to, duration } = smoothScroll;
    const progress = Math.min(
      1,
      (time - (smoothScroll.start ??= time - SMOOTH_SCROLL_PACE)) / duration,
    );
    const eased = 1 - (1 - progress ** 1.5) ** 3;
    const [x, y] = [from.x + (to.x - from.x) * eased, from.y + (to.y - from.y) * eased];
    smoothScrolls.delete(node);
    requestScroll(Scroll.step, node, x, y);
    if (progress < 1 && node.$_id > 0) smoothScrolls.set(node, smoothScroll);
    else ended.add(node);
    requestNextFrame();
  }
}

function fireAt(nodes: Node[], type: string): void {
  for (const node of nodes) {
    if (node.$_id > 0) fromEventLoop(() => fire(node, type, { bubbles: node === document }));
  }
}

export function installScrollEvents(): void {
  onMessage('scrolled', noteMoves);
  onFrame('scroll', (time) => {
    if (smoothScrolls.size > 0) advanceSmoothScrolls(time);
    if (ended.size === 0) return;
    const scrolled = [...moved];
    const resting = [...ended].filter((node) => !smoothScrolls.has(node) && !gestures.has(node));
    moved.clear();
    ended.clear();
    fireAt(scrolled, 'scroll');
    fireAt(resting, 'scrollend');
  });
}
