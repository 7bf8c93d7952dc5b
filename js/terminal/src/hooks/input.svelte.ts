// Hears the keyboard wherever the focus is.
import { dispatch, type Flag, type InputHandler, isOn, listen } from './keys.ts';

/** Calls the handler for each key and each paste, while the component is mounted. */
export function useInput(handler: InputHandler, options: { isActive?: Flag } = {}): void {
  $effect(() => {
    if (isOn(options.isActive)) return listen((event) => dispatch(event, handler));
  });
}
