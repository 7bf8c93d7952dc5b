// Dialogs: `__rvst.dialog`, `alert`, `confirm` and `prompt`.
import { debugHooks } from '../../base/debug-hooks.ts';
import type { NativeDialogs, OpenOptions } from '../../../../vite-plugin/native.js';
import {
  type Choice,
  type Dialog,
  Dialogs,
  type MessageOptions,
} from '../../host/protocol/index.ts';
import { call, onMessage } from '../../host/services.ts';
import { record } from './native-calls.ts';

const waiting = new Map<number, (choice: Choice) => void>();
let lastId = 0;

onMessage('dialog', ([id, choice]) => {
  waiting.get(id)?.(choice);
  waiting.delete(id);
});

/** Rust checks the options, and has a default for each that is left out. */
const dialogOf = (kind: string, options: object) => ({ [kind]: options }) as Dialog;

async function ask(
  kind: 'open' | 'save' | 'message' | 'confirm',
  options: object,
): Promise<Choice> {
  const id = ++lastId;
  try {
    call(Dialogs.show, id, dialogOf(kind, options));
  } catch (cause) {
    const reason = /: (.*?)( at line \d.*)?$/s.exec((cause as Error).message)?.[1];
    throw new TypeError(`The dialog's options are wrong: ${reason}`, { cause });
  }
  record(`${kind}Dialog`, options);
  return new Promise((resolve) => waiting.set(id, resolve));
}

const pathsOf = (choice: Choice) => [choice].flat().filter((each) => typeof each === 'string');

export async function choosePaths(options: OpenOptions): Promise<string[]> {
  return pathsOf(await ask('open', { ...options })).slice(0, options.multiple ? undefined : 1);
}

export const dialog: NativeDialogs = {
  open: (options = {}) => choosePaths(options),
  save: async (options) => pathsOf(await ask('save', { ...options }))[0] ?? null,
  message: async (text, options) => void (await ask('message', { text: `${text}`, ...options })),
  confirm: async (text, options) =>
    (await ask('confirm', { text: `${text}`, ...options })) === true,
};

/** No script runs until the user has answered. */
function askAndWait(
  type: 'alert' | 'confirm' | 'prompt' | 'beforeunload',
  options: Partial<MessageOptions> & { text: string },
): Choice {
  const kind = type === 'alert' ? 'message' : type === 'prompt' ? type : 'confirm';
  const answer = debugHooks.dialog?.(type, options.text, options.value);
  return answer ?? call(Dialogs.ask, dialogOf(kind, options));
}

export function alert(message: unknown = ''): void {
  record('alert', `${message}`);
  askAndWait('alert', { text: `${message}` });
}

export function confirm(message: unknown = ''): boolean {
  record('confirm', `${message}`);
  return askAndWait('confirm', { text: `${message}` }) === true;
}

export function prompt(message: unknown = '', suggestion: unknown = ''): string | null {
  const [text, value] = [`${message}`, `${suggestion}`];
  record('prompt', text, value);
  const choice = askAndWait('prompt', { text, value });
  return typeof choice === 'string' ? choice : choice === true ? value : null;
}

/** Asks the user about a page that has objected in `beforeunload`. */
export function confirmLeaving(): boolean {
  record('beforeunload');
  const text = 'Changes that you made may not be saved.';
  return askAndWait('beforeunload', { text, level: 'warning', okLabel: 'Leave' }) === true;
}
