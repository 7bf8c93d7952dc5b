// An address that is offered a domain once it has its `@`.
import { type TextInputOptions, type TextInputState, useTextInputState } from './text.svelte.ts';

export interface EmailInputOptions extends Omit<TextInputOptions, 'suggestions'> {
  domains?: string[];
}

const COMMON_DOMAINS = ['gmail.com', 'outlook.com', 'yahoo.com', 'icloud.com', 'hotmail.com'];

export function useEmailInputState(options: EmailInputOptions = {}): TextInputState {
  const state: TextInputState = useTextInputState({
    defaultValue: options.defaultValue,
    get suggestions() {
      const name = state.value.slice(0, state.value.indexOf('@') + 1);
      return name ? (options.domains ?? COMMON_DOMAINS).map((domain) => name + domain) : [];
    },
    onChange: (value) => options.onChange?.(value),
    onSubmit: (value) => options.onSubmit?.(value),
  });
  return state;
}
