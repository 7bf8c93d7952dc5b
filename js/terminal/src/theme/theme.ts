// Themes: the styles and the signs of each component, as functions of its state.
import { getContext } from 'svelte';
import type { Style } from '../style.ts';
import { defaultTheme } from './default.ts';

export type Variant = 'success' | 'error' | 'warning' | 'info';

/** What a component tells its theme. */
export interface ThemeProps {
  variant?: Variant;
  color?: string;
  isFocused?: boolean;
  isSelected?: boolean;
  isDisabled?: boolean;
}

export interface ComponentTheme {
  /** The style of each part. */
  styles: Record<string, (props?: ThemeProps) => Style>;
  /** Characters, and other settings that are not styles. */
  config(props?: ThemeProps): Record<string, unknown>;
}

export interface Theme {
  components: Record<string, ComponentTheme>;
}

export interface ThemeChanges {
  components?: Record<string, Partial<ComponentTheme>>;
}

export const THEME: unique symbol = Symbol('theme');

const EMPTY: ComponentTheme = { styles: {}, config: () => ({}) };

function extendComponent(base: ComponentTheme, changes: Partial<ComponentTheme>): ComponentTheme {
  const styles = { ...base.styles };
  for (const [part, style] of Object.entries(changes.styles ?? {})) {
    styles[part] = (props = {}) => ({ ...base.styles[part]?.(props), ...style(props) });
  }
  return {
    styles,
    config: (props = {}) => ({ ...base.config(props), ...changes.config?.(props) }),
  };
}

/** A theme in which what the changes return is laid over what the base returns. */
export function extendTheme(base: Theme, changes: ThemeChanges): Theme {
  const components = { ...base.components };
  for (const [name, component] of Object.entries(changes.components ?? {})) {
    components[name] = extendComponent(base.components[name] ?? EMPTY, component);
  }
  return { components };
}

/** A component's part of the theme in force, which may be one of the app's own. */
export function useComponentTheme(name: string): ComponentTheme {
  const given = getContext<(() => Theme) | undefined>(THEME);
  const own = () => given?.().components[name] ?? defaultTheme.components[name] ?? EMPTY;
  return {
    get styles() {
      return own().styles ?? EMPTY.styles;
    },
    config: (props = {}) => own().config?.(props) ?? {},
  };
}
