// Describes a key press or a paste in the way that input handlers take it.

const NAMES = {
  upArrow: 'ArrowUp',
  downArrow: 'ArrowDown',
  leftArrow: 'ArrowLeft',
  rightArrow: 'ArrowRight',
  pageUp: 'PageUp',
  pageDown: 'PageDown',
  home: 'Home',
  end: 'End',
  return: 'Enter',
  escape: 'Escape',
  tab: 'Tab',
  backspace: 'Backspace',
  delete: 'Delete',
} as const;

export type Key = Record<keyof typeof NAMES | 'ctrl' | 'shift' | 'meta', boolean> & {
  /** The name that UI Events give the key, such as `F5`. A paste has none. */
  name: string;
};

/** `input` is the character of the key, or all that was pasted, or else empty. */
export type InputHandler = (input: string, key: Key) => unknown;

function keyOf(name: string, event?: KeyboardEvent): Key {
  const named = Object.entries(NAMES).map(([flag, each]) => [flag, each === name]);
  return {
    ...(Object.fromEntries(named) as Record<keyof typeof NAMES, boolean>),
    name,
    ctrl: !!event?.ctrlKey,
    shift: !!event?.shiftKey,
    meta: !!(event?.altKey || event?.metaKey),
  };
}

/** Gives an event to a handler, and returns what that returns. A modifier alone is no input. */
export function dispatch(event: KeyboardEvent | ClipboardEvent, handler: InputHandler): unknown {
  if (!('key' in event)) return handler(event.clipboardData?.getData('text') ?? '', keyOf(''));
  if (/^(Shift|Control|Alt|Meta)$/.test(event.key)) return false;
  return handler([...event.key].length === 1 ? event.key : '', keyOf(event.key, event));
}

/**
 * Hears keys and pastes before any element does, so that a component which one press mounts does
 * not hear that same press. Returns a function that stops it.
 */
export function listen(listener: (event: KeyboardEvent | ClipboardEvent) => void): () => void {
  const stop = new AbortController();
  addEventListener('keydown', listener, { capture: true, signal: stop.signal });
  addEventListener('paste', listener, { capture: true, signal: stop.signal });
  return () => stop.abort();
}

/** A setting that is a value, or a function when it changes. */
export type Flag = boolean | (() => boolean);

export function isOn(flag: Flag | undefined): boolean {
  return typeof flag === 'function' ? flag() : (flag ?? true);
}
