// Raw input from the window or the harness, in the shapes of `rvst_core::input`.

export interface Modifiers {
  shift: boolean;
  ctrl: boolean;
  alt: boolean;
  meta: boolean;
}

interface AtPoint {
  x: number;
  y: number;
  modifiers: Modifiers;
}

export interface RawKey {
  key: string;
  code: string;
  /** What the press types, which may be nothing. */
  text: string;
  repeat: boolean;
  modifiers: Modifiers;
}

export type RawInput =
  | ({ type: 'mouseMove' } & AtPoint)
  | ({ type: 'mouseDown' | 'mouseUp'; button: number; clicks: number } & AtPoint)
  | { type: 'mouseLeave' }
  | ({ type: 'wheel'; deltaX: number; deltaY: number } & AtPoint)
  | { type: 'touch'; phase: 'start' | 'move' | 'end' | 'cancel'; id: number; x: number; y: number }
  | ({ type: 'keyDown' | 'keyUp' } & RawKey)
  | { type: 'imePreedit'; text: string; cursor: number }
  | { type: 'imeCommit'; text: string }
  | { type: 'windowFocus'; focused: boolean };
