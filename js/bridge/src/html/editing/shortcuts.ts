// Each platform's keys for editing.
import type { KeyboardEvent } from '../input/ui-events.ts';
import { settings } from '../../host/host.ts';

// A command is a verb, then for `move` and `delete` a unit and a direction. Shift extends a move.
const SHARED: Record<string, string> = {
  ArrowLeft: 'move grapheme left',
  ArrowRight: 'move grapheme right',
  ArrowUp: 'move line back',
  ArrowDown: 'move line on',
  PageUp: 'move page back',
  PageDown: 'move page on',
  Home: 'move lineEdge back',
  End: 'move lineEdge on',
  Backspace: 'delete grapheme back',
  Delete: 'delete grapheme on',
};

const PC: Record<string, string> = {
  'Control+ArrowLeft': 'move word left',
  'Control+ArrowRight': 'move word right',
  'Control+ArrowUp': 'move paragraphEdge back',
  'Control+ArrowDown': 'move paragraphEdge on',
  'Control+Home': 'move all back',
  'Control+End': 'move all on',
  'Control+Backspace': 'delete word back',
  'Control+Delete': 'delete word on',
  'Control+a': 'selectAll',
  'Control+c': 'copy',
  'Control+x': 'cut',
  'Control+v': 'paste',
  'Control+Shift+v': 'pastePlainText',
  'Control+b': 'format bold',
  'Control+i': 'format italic',
  'Control+u': 'format underline',
  'Control+Shift+Backspace': 'delete paragraphEdge back',
  'Control+Shift+Delete': 'delete paragraphEdge on',
  'Control+z': 'undo',
  'Control+y': 'redo',
  'Control+Shift+z': 'redo',
  'Control+Insert': 'copy',
  'Shift+Delete': 'cut',
  'Shift+Insert': 'paste',
};

const MAC: Record<string, string> = {
  'Alt+ArrowLeft': 'move word left',
  'Alt+ArrowRight': 'move word right',
  'Alt+ArrowUp': 'move paragraphEdge back',
  'Alt+ArrowDown': 'move paragraphEdge on',
  'Meta+ArrowLeft': 'move lineEdge left',
  'Meta+ArrowRight': 'move lineEdge right',
  'Meta+ArrowUp': 'move all back',
  'Meta+ArrowDown': 'move all on',
  'Alt+Backspace': 'delete word back',
  'Alt+Delete': 'delete word on',
  'Meta+Backspace': 'delete lineEdge back',
  'Control+a': 'move paragraphEdge back',
  'Control+e': 'move paragraphEdge on',
  'Control+b': 'move grapheme back',
  'Control+f': 'move grapheme on',
  'Control+p': 'move line back',
  'Control+n': 'move line on',
  'Control+h': 'delete grapheme back',
  'Control+d': 'delete grapheme on',
  'Control+k': 'kill paragraphEdge on',
  'Control+y': 'yank',
  'Control+t': 'transpose',
  'Meta+a': 'selectAll',
  'Meta+c': 'copy',
  'Meta+x': 'cut',
  'Meta+v': 'paste',
  'Alt+Meta+Shift+v': 'pastePlainText',
  'Meta+b': 'format bold',
  'Meta+i': 'format italic',
  'Meta+u': 'format underline',
  'Meta+z': 'undo',
  'Meta+Shift+z': 'redo',
};

/** Readline's keys. What `kill` deletes, `yank` brings back. */
const TERMINAL: Record<string, string> = {
  'Control+a': 'move paragraphEdge back',
  'Control+e': 'move paragraphEdge on',
  'Control+b': 'move grapheme back',
  'Control+f': 'move grapheme on',
  'Control+p': 'move line back',
  'Control+n': 'move line on',
  'Alt+b': 'move word back',
  'Alt+f': 'move word on',
  'Alt+ArrowLeft': 'move word left',
  'Alt+ArrowRight': 'move word right',
  'Control+ArrowLeft': 'move word left',
  'Control+ArrowRight': 'move word right',
  'Control+Home': 'move all back',
  'Control+End': 'move all on',
  'Control+h': 'delete grapheme back',
  'Control+d': 'delete grapheme on',
  'Control+u': 'kill paragraphEdge back',
  'Control+k': 'kill paragraphEdge on',
  'Control+w': 'kill word back',
  'Alt+Backspace': 'kill word back',
  'Alt+d': 'kill word on',
  'Control+Delete': 'kill word on',
  'Control+y': 'yank',
  'Control+Shift+_': 'undo',
};

export function commandFor(event: KeyboardEvent): string | undefined {
  // The legacy code names a Latin letter on every layout.
  const isLetter = event.keyCode >= 65 && event.keyCode <= 90;
  const key = isLetter ? String.fromCharCode(event.keyCode + 32) : event.key;
  const held = `${event.ctrlKey ? 'Control+' : ''}${event.altKey ? 'Alt+' : ''}${event.metaKey ? 'Meta+' : ''}`;
  const own = settings.terminal ? TERMINAL : settings.platform === 'macos' ? MAC : PC;
  const shifted = event.shiftKey ? own[`${held}Shift+${key}`] : undefined;
  const plain = own[held + key] ?? SHARED[held + key];
  return (
    shifted ?? (event.shiftKey && !/^(move|delete|paste)/.test(plain ?? '') ? undefined : plain)
  );
}
