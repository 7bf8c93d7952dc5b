// What tells one type of `input` from another.
import type { Node } from '../../../dom/node.ts';
import type { Event } from '../../../base/events/event.ts';
import type { KeyboardEvent } from '../../input/ui-events.ts';
import type { FocusCause, Gesture, Press } from '../../input/behaviour.ts';
import type { HTMLInputElement as Input } from '../input.ts';
import type { ValidityError } from '../validity.ts';
import type { Scale } from './scales.ts';

export interface InputType {
  /** Where `value` lives: apart from its attribute, in it, or in the list of files. */
  mode: 'value' | 'attribute' | 'files';
  /** `plain` text takes `maxlength` and `pattern`; `formatted` text is parsed into a value. */
  text?: 'plain' | 'formatted';
  /** Whether it is typed a segment at a time, as a date is. */
  hasSegments?: boolean;
  /** The value while the attribute is missing. */
  fallback?: string;
  /** How its values map to numbers. */
  scale?: Scale;
  /** The keys that click it. */
  clickKeys?: string[];
  /** The value that a text stands for. */
  sanitize?(text: string, input: Input): string;
  filter?(text: string): string;
  errors?(input: Input): ValidityError[];
  submitted?(input: Input): unknown[];
  /** Makes its inside, and returns what updates that. */
  build?(input: Input, root: Node): (() => void) | undefined;
  beforeActivate?(input: Input): () => void;
  activate?(input: Input, event: Event): void;
  keyDown?(input: Input, event: KeyboardEvent): boolean;
  keyPress?(input: Input, event: KeyboardEvent): boolean;
  showPicker?(input: Input): void;
  press?(input: Input, press: Press): Gesture | undefined;
  focusChanged?(input: Input, focused: boolean, cause: FocusCause): void;
}
