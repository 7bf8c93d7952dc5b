// A question that is answered with yes or no.
import type { Key } from '../hooks/keys.ts';

export interface ConfirmInputOptions {
  /** What Enter answers, by default `confirm`. */
  defaultChoice?: 'confirm' | 'cancel';
  /** With false, Enter answers nothing. */
  submitOnEnter?: boolean;
  onConfirm?(): void;
  onCancel?(): void;
}

export interface ConfirmInputState {
  /** The keys to press, with the default as a capital. */
  readonly hint: string;
  /** Takes a key, and returns whether it was an answer. */
  handleInput(input: string, key: Key): boolean;
}

export function useConfirmInputState(options: ConfirmInputOptions = {}): ConfirmInputState {
  const onEnter = () =>
    options.submitOnEnter === false ? '' : options.defaultChoice === 'cancel' ? 'n' : 'y';
  return {
    get hint() {
      return 'y/n'.replace(onEnter(), (letter) => letter.toUpperCase());
    },
    handleInput(input, key) {
      const answer = key.return ? onEnter() : key.ctrl || key.meta ? '' : input.toLowerCase();
      if (answer === 'y') options.onConfirm?.();
      else if (answer === 'n') options.onCancel?.();
      return answer === 'y' || answer === 'n';
    },
  };
}
