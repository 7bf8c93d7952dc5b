// `execCommand` and its `queryCommand…` partners.
//
// https://w3c.github.io/editing/docs/execCommand/
import { selectedEditor } from './active-editor.ts';
import { copy } from './clipboard.ts';
import { forgetStyles } from './content/nodes.ts';
import { options } from './content/structure.ts';
import { ContentEditor } from './content-editor.ts';
import { type Editor, lastEdited } from './editor.ts';
import { deletion, selectAll } from './key-commands.ts';
import { RICH_COMMANDS, type State } from './rich-commands.ts';
import { clearSelected, hasSelectedContent } from './selection-state.ts';

interface Command {
  /** Returns false for a value that it cannot use. */
  run(value: string): boolean | void;
  isEnabled?(): boolean;
  state?(): State;
  value?(): string;
}

function writable(): Editor | undefined {
  const editor = selectedEditor();
  return editor?.isReadOnly ? undefined : editor;
}

function richEditor(): ContentEditor | undefined {
  const editor = selectedEditor();
  return editor instanceof ContentEditor && editor.isRich ? editor : undefined;
}

/** Like a browser's, these fire `input` but not `beforeinput`. */
const plain = (edit: (editor: Editor, value: string) => void): Command => ({
  isEnabled: () => !!writable(),
  run: (value) => edit(writable()!, value),
});

const lineBreak = (inputType: string) =>
  plain((editor) => {
    if (!editor.isMultiline) return;
    editor.apply(
      editor instanceof ContentEditor ? inputType : 'insertLineBreak',
      '\n',
      editor.extent(),
    );
  });

const erase = (inputType: string, forward: boolean) =>
  plain((editor) => editor.apply(inputType, '', deletion(editor, 'grapheme', forward)));

function history(inputType: 'historyUndo' | 'historyRedo'): Command {
  const editor = () =>
    [selectedEditor(), lastEdited?.deref()].find((it) => it?.canTravel(inputType));
  return { isEnabled: () => !!editor(), run: () => editor()!.travel(inputType, false) };
}

const hasSelection = () => hasSelectedContent() || selectedEditor()?.isCollapsed === false;

const COMMANDS: Record<string, Command> = {
  inserttext: plain((editor, value) => editor.apply('insertText', value, editor.extent())),
  insertlinebreak: lineBreak('insertLineBreak'),
  insertparagraph: lineBreak('insertParagraph'),
  delete: erase('deleteContentBackward', false),
  forwarddelete: erase('deleteContentForward', true),
  undo: history('historyUndo'),
  redo: history('historyRedo'),
  selectall: { run: () => selectAll(selectedEditor()) },
  unselect: { run: clearSelected },
  copy: { run: () => copy('copy') },
  cut: { isEnabled: () => !!writable() && hasSelection(), run: () => copy('cut') },
  stylewithcss: {
    run: (value) => void (options.stylesWithCss = value.toLowerCase() !== 'false'),
    state: () => options.stylesWithCss,
    value: () => '',
  },
  usecss: { run: (value) => void (options.stylesWithCss = value.toLowerCase() === 'false') },
  defaultparagraphseparator: {
    run: (value) => /^(p|div)$/i.test(value) && !!(options.separator = value.toLowerCase()),
    value: () => options.separator,
  },
};

for (const [name, { inputType, run, state, value, asText }] of Object.entries(RICH_COMMANDS)) {
  const ask =
    <T>(query: (editor: ContentEditor) => T, otherwise: T) =>
    () => {
      const editor = richEditor();
      return editor ? query(editor) : otherwise;
    };
  COMMANDS[name] = {
    isEnabled: () => !!(asText ? writable() : richEditor()),
    run(argument) {
      const editor = richEditor();
      return editor
        ? run(editor, argument, inputType)
        : COMMANDS.inserttext!.run(asText!(argument));
    },
    state: state && ask<State>(state, false),
    value: value && ask(value, ''),
  };
}

let isRunning = false;

function commandNamed(name: string): Command | undefined {
  forgetStyles();
  return Object.hasOwn(COMMANDS, name.toLowerCase()) ? COMMANDS[name.toLowerCase()] : undefined;
}

export const isSupported = (name: string) => !!commandNamed(name);
export const stateOf = (name: string) => commandNamed(name)?.state?.() === true;
export const isIndeterminate = (name: string) => commandNamed(name)?.state?.() === 'mixed';

export function isEnabled(name: string): boolean {
  const command = commandNamed(name);
  return !!command && (command.isEnabled?.() ?? true);
}

export function valueOf(name: string): string {
  const command = commandNamed(name);
  return command?.value?.() ?? (command?.state ? `${stateOf(name)}` : '');
}

export function execCommand(name: string, value: string): boolean {
  // As in browsers, a listener of one command's events cannot run another.
  if (isRunning || !isEnabled(name)) return false;
  isRunning = true;
  try {
    return commandNamed(name)!.run(value) !== false;
  } finally {
    isRunning = false;
  }
}

/** Runs a command as the user's, which the page may prevent. */
export function formatByKey(editor: Editor, name: string): boolean {
  if (editor.mayEdit(RICH_COMMANDS[name]!.inputType)) execCommand(name, '');
  return true;
}
