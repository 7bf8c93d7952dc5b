// Svelte in the terminal: starting an app, components, hooks and themes.
import './boot.ts';

export { type Instance, render, type RenderOptions, run, type RunOptions } from './render.ts';
export type { InputStream, OutputStream } from './streams.ts';
export type { Style } from './style.ts';

export { default as Alert } from './components/Alert.svelte';
export { default as Badge } from './components/Badge.svelte';
export { default as Box } from './components/Box.svelte';
export { default as ConfirmInput } from './components/ConfirmInput.svelte';
export { default as EmailInput } from './components/EmailInput.svelte';
export { default as ErrorOverview } from './components/ErrorOverview.svelte';
export {
  default as ListItem,
  default as OrderedListItem,
  default as UnorderedListItem,
} from './components/ListItem.svelte';
export { default as MultiSelect } from './components/MultiSelect.svelte';
export { default as Newline } from './components/Newline.svelte';
export { default as OrderedList } from './components/OrderedList.svelte';
export { default as PasswordInput } from './components/PasswordInput.svelte';
export { default as ProgressBar } from './components/ProgressBar.svelte';
export { default as Select } from './components/Select.svelte';
export { default as Spacer } from './components/Spacer.svelte';
export { default as Spinner } from './components/Spinner.svelte';
export { default as Static } from './components/Static.svelte';
export { default as StatusMessage } from './components/StatusMessage.svelte';
export { default as Text } from './components/Text.svelte';
export { default as TextInput } from './components/TextInput.svelte';
export { default as ThemeProvider } from './components/ThemeProvider.svelte';
export { default as Transform } from './components/Transform.svelte';
export { default as UnorderedList } from './components/UnorderedList.svelte';

export { useApp, useIsScreenReaderEnabled, useStderr, useStdin, useStdout } from './hooks/app.ts';
export { useFocus, useFocusManager } from './hooks/focus.svelte.ts';
export { useInput } from './hooks/input.svelte.ts';
export type { InputHandler, Key } from './hooks/keys.ts';

export * from './state/confirm.ts';
export * from './state/email.ts';
export * from './state/select.svelte.ts';
export * from './state/text.svelte.ts';

export { defaultTheme } from './theme/default.ts';
export {
  type ComponentTheme,
  extendTheme,
  type Theme,
  type ThemeChanges,
  type ThemeProps,
  useComponentTheme,
  type Variant,
} from './theme/theme.ts';
