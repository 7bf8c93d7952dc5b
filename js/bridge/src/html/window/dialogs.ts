// The system's dialogs: `__rvst.dialog`, `alert` and `confirm`.
import type { NativeDialogs, OpenOptions } from '../../../../vite-plugin/native.js';
import { platform } from '../../base/platform.ts';
import { call, onMessage } from '../../host/services.ts';
import { record } from './native-calls.ts';

/** Paths from a file dialog, or whether the first button was pressed. Null is a cancel. */
type Choice = string[] | boolean | null;
type Outcome = { choice: Choice; error?: string };

const waiting = new Map<number, (outcome: Outcome) => void>();
let lastId = 0;

onMessage<[number, Outcome]>('dialog', ([id, outcome]) => {
  waiting.get(id)?.(outcome);
  waiting.delete(id);
});

async function ask(kind: string, options: object): Promise<Choice> {
  const id = ++lastId;
  try {
    call('dialogs', 'show', { id, dialog: { [kind]: options } });
  } catch (cause) {
    const reason = /: (.*?)( at line \d.*)?$/s.exec((cause as Error).message)?.[1];
    throw new TypeError(`The dialog's options are wrong: ${reason}`, { cause });
  }
  record(`${kind}Dialog`, options);
  const { choice, error } = await new Promise<Outcome>((resolve) => waiting.set(id, resolve));
  if (error) throw new Error(`Cannot show the dialog: ${error}`);
  return choice;
}

const pathsOf = (choice: Choice) => (Array.isArray(choice) ? choice : []);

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

/** `alert` and `confirm`, during which no script runs. */
export function askAndWait(name: 'alert' | 'confirm', text: string): boolean {
  record(name, text);
  const dialog = { [name === 'alert' ? 'message' : name]: { text } };
  const { choice, error } = call<Outcome>('dialogs', 'show', { dialog });
  if (error) platform.console.warn(`Cannot show ${name}(${JSON.stringify(text)}): ${error}`);
  return choice === true;
}
