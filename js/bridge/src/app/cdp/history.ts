// The edits that DevTools has made, for its undo and redo.
import type { Domain } from './session.ts';

interface Edit {
  apply(): void;
  revert(): void;
}

const MAX_STEPS = 100;

/** A step is the edits between two marks. */
const done: Edit[][] = [];
const undone: Edit[][] = [];
let isStepOpen = false;

export function edit(apply: () => void, revert: () => void): void {
  apply();
  if (!isStepOpen && done.push([]) > MAX_STEPS) done.shift();
  isStepOpen = true;
  done.at(-1)!.push({ apply, revert });
  undone.length = 0;
}

export const HISTORY: Domain = {
  'DOM.markUndoableState': () => void (isStepOpen = false),
  'DOM.undo'() {
    const step = done.pop();
    isStepOpen = false;
    if (step) undone.push(step);
    step?.toReversed().forEach((each) => each.revert());
  },
  'DOM.redo'() {
    const step = undone.pop();
    if (step) done.push(step);
    step?.forEach((each) => each.apply());
  },
};
