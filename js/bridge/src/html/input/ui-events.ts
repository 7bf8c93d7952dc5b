// The events of focus, keys and text input, and what they share with those of pointers.
import { constants } from '../../base/webidl.ts';
import { takeFields } from '../../base/events/define-event.ts';
import type { EventTarget } from '../../base/events/event-target.ts';
import { Event, type EventInit } from '../../base/events/event.ts';

/** An init dictionary, whose members the classes list with their defaults. */
export type Init = EventInit & Record<string, unknown>;

/** How the user's input travels, unless an event says otherwise. */
export const FROM_USER = { bubbles: true, cancelable: true, composed: true, view: globalThis };

const UI_FIELDS = { view: null, detail: 0, which: 0 };

export class UIEvent extends Event {
  declare view: unknown;
  declare detail: number;
  declare which: number;

  constructor(type: string, init?: Init) {
    super(type, init);
    takeFields(this, init, UI_FIELDS);
    if (typeof this.view !== 'object') throw new TypeError("The view is not of type 'Window'.");
  }

  initUIEvent(type: string, bubbles?: boolean, cancelable?: boolean, view = null, detail = 0) {
    this.initEvent(type, bubbles, cancelable);
    Object.assign(this, { view, detail });
  }
}

export class FocusEvent extends UIEvent {
  constructor(type: string, init?: Init) {
    super(type, init);
    this.$_related = (init?.relatedTarget as EventTarget | undefined) ?? null;
  }

  get relatedTarget(): EventTarget | null {
    return this.$_related;
  }
}

export const MODIFIER_FIELDS = { ctrlKey: false, shiftKey: false, altKey: false, metaKey: false };
export type ModifierFields = typeof MODIFIER_FIELDS;

export function modifierState(event: ModifierFields, key: string): boolean {
  const { ctrlKey: Control, shiftKey: Shift, altKey: Alt, metaKey: Meta } = event;
  return Reflect.get({ Control, Shift, Alt, Meta }, key) === true;
}

const KEY_FIELDS = {
  ...MODIFIER_FIELDS,
  key: '',
  code: '',
  location: 0,
  repeat: false,
  isComposing: false,
  keyCode: 0,
  charCode: 0,
};

export class KeyboardEvent extends UIEvent {
  declare key: string;
  declare code: string;
  declare keyCode: number;
  declare repeat: boolean;
  declare ctrlKey: boolean;
  declare shiftKey: boolean;
  declare altKey: boolean;
  declare metaKey: boolean;

  constructor(type: string, init?: Init) {
    super(type, init);
    takeFields(this, init, KEY_FIELDS);
    this.which ||= this.keyCode;
  }

  getModifierState(key: string): boolean {
    return modifierState(this, key);
  }
}

constants(KeyboardEvent, {
  DOM_KEY_LOCATION_STANDARD: 0,
  DOM_KEY_LOCATION_LEFT: 1,
  DOM_KEY_LOCATION_RIGHT: 2,
  DOM_KEY_LOCATION_NUMPAD: 3,
});

export class InputEvent extends UIEvent {
  declare $_ranges: object[];

  constructor(type: string, init?: Init) {
    super(type, init);
    takeFields(this, init, { data: null, inputType: '', isComposing: false, dataTransfer: null });
    this.$_ranges = (init?.targetRanges as object[] | undefined) ?? [];
  }

  getTargetRanges(): object[] {
    return [...this.$_ranges];
  }
}

export class CompositionEvent extends UIEvent {
  constructor(type: string, init?: Init) {
    super(type, init);
    takeFields(this, init, { data: '' });
  }
}
