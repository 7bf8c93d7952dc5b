// A focus for components that have no element to hold the document's. Tab moves it.
import { untrack } from 'svelte';
import { type Flag, isOn } from './keys.ts';

interface Stop {
  id: string;
  isActive(): boolean;
}

export interface FocusManager {
  /** The id of the component that has the focus. */
  readonly activeId: string | undefined;
  focus(id: string): void;
  focusNext(): void;
  focusPrevious(): void;
  enableFocus(): void;
  /** Takes the focus away, until `enableFocus`. */
  disableFocus(): void;
}

/** In the order in which they were mounted. */
const stops: Stop[] = [];
let activeId = $state<string>();
let isEnabled = true;
let made = 0;

function move(step: 1 | -1): boolean {
  const active = stops.filter((stop) => stop.isActive());
  if (!isEnabled || active.length === 0) return false;
  const from = active.findIndex((stop) => stop.id === activeId);
  activeId = active.at(from < 0 ? Math.min(step, 0) : (from + step) % active.length)!.id;
  return true;
}

function onKey(event: KeyboardEvent): void {
  if (event.defaultPrevented) return;
  if (event.key === 'Escape') activeId = undefined;
  else if (event.key === 'Tab' && move(event.shiftKey ? -1 : 1)) event.preventDefault();
}

const manager: FocusManager = {
  get activeId() {
    return activeId;
  },
  focus(id) {
    if (isEnabled && stops.some((stop) => stop.id === id && stop.isActive())) activeId = id;
  },
  focusNext: () => void move(1),
  focusPrevious: () => void move(-1),
  enableFocus: () => void (isEnabled = true),
  disableFocus: () => void ([isEnabled, activeId] = [false, undefined]),
};

export function useFocusManager(): FocusManager {
  return manager;
}

/** Makes the component a stop of Tab. Read `isFocused` where it is needed, since it changes. */
export function useFocus(options: { id?: string; autoFocus?: boolean; isActive?: Flag } = {}): {
  readonly isFocused: boolean;
  /** Focuses this component, or the one with the id. */
  focus(id?: string): void;
} {
  const stop: Stop = {
    id: options.id ?? `focus-${made++}`,
    isActive: () => isOn(options.isActive),
  };
  const giveUp = () => void (untrack(() => activeId) === stop.id && (activeId = undefined));

  $effect(() =>
    untrack(() => {
      if (stops.push(stop) === 1) addEventListener('keydown', onKey);
      if (options.autoFocus && activeId === undefined) manager.focus(stop.id);
      return () => {
        stops.splice(stops.indexOf(stop), 1);
        if (stops.length === 0) removeEventListener('keydown', onKey);
        giveUp();
      };
    }),
  );
  $effect(() => {
    if (!stop.isActive()) giveUp();
  });

  return {
    get isFocused() {
      return activeId === stop.id;
    },
    focus: (id = stop.id) => manager.focus(id),
  };
}
