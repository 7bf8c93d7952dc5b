// What an element's class can define to answer the user, once no listener has prevented it.
import type { Node } from '../../dom/node.ts';
import type { KeyboardEvent } from './ui-events.ts';
import type { Modifiers } from '../../host/protocol/index.ts';

/** A press of the primary button. */
export interface Press {
  x: number;
  y: number;
  /** 2 for the second press of a double click. */
  clicks: number;
  modifiers: Modifiers;
  /** The innermost element under the pointer, which may be a part of a control. */
  origin: Node;
}

/** Follows the pointer from a press until its release. */
export interface Gesture {
  move?(x: number, y: number): void;
  end?(x: number, y: number): void;
}

declare module '../../dom/element.ts' {
  interface Element {
    /** The cursor that an `iframe`'s page has asked for. */
    $_cursor?: string;
    /** Whether it takes the focus without a `tabindex`. */
    $_focusable?(): boolean;
    /** Whether it is a field that is typed a segment at a time, as a date is. */
    $_hasSegments?(): boolean;
    /** Whether Tab passes it by when it comes from `from`. */
    $_skipsTab?(from: Element | null): boolean;
    /** It gained or lost the focus. Runs before the events. */
    $_focusChanged?(focused: boolean, cause: FocusCause): void;
    /** Whether this key, `Enter` or the space, clicks it. */
    $_clickedBy?(key: string): boolean;
    /** Handles a `keydown`, and returns whether it did. */
    $_keyDown?(event: KeyboardEvent): boolean;
    /** Handles a `keypress`, and returns whether it did. */
    $_keyPress?(event: KeyboardEvent): boolean;
    /** Handles a press on it or inside it. Without a gesture the press goes on to select text. */
    $_press?(press: Press): Gesture | undefined;
  }
}

export type FocusCause = 'mouse' | 'keyboard' | 'script';
