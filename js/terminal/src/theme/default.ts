// How the components look unless a theme says otherwise.
import type { ComponentTheme, Theme, ThemeProps, Variant } from './theme.ts';

const COLORS: Record<Variant, string> = {
  success: 'green',
  error: 'red',
  warning: 'yellow',
  info: 'blue',
};
const ICONS: Record<Variant, string> = { success: '✔', error: '✖', warning: '⚠', info: 'ℹ' };

const colorOf = ({ variant = 'info' }: ThemeProps = {}) => COLORS[variant];
const withIcon = ({ variant = 'info' }: ThemeProps = {}) => ({ icon: ICONS[variant] });
const icon = (props?: ThemeProps) => ({ color: colorOf(props) });
const nothing = () => ({});

const field: ComponentTheme = {
  styles: {
    value: nothing,
    cursor: () => ({ inverse: true }),
    placeholder: () => ({ dimColor: true }),
    suggestion: () => ({ dimColor: true }),
  },
  config: nothing,
};

const list: ComponentTheme = {
  styles: {
    container: () => ({ flexDirection: 'column' }),
    option: () => ({ columnGap: 1 }),
    pointer: () => ({ color: 'cyan' }),
    label: ({ isFocused, isSelected } = {}) => ({
      color: isFocused ? 'cyan' : isSelected ? 'green' : undefined,
    }),
    mark: () => ({ color: 'green' }),
  },
  config: () => ({ pointer: '❯', mark: '✔' }),
};

export const defaultTheme: Theme = {
  components: {
    Alert: {
      styles: {
        container: (props) => ({
          borderStyle: 'rounded',
          borderColor: colorOf(props),
          paddingX: 1,
          columnGap: 1,
        }),
        icon,
        title: () => ({ bold: true }),
        message: nothing,
      },
      config: withIcon,
    },
    StatusMessage: {
      styles: { container: () => ({ columnGap: 1 }), icon, message: nothing },
      config: withIcon,
    },
    Badge: {
      styles: {
        label: ({ color = 'magenta' } = {}) => ({
          color,
          inverse: true,
          textTransform: 'uppercase',
        }),
      },
      config: nothing,
    },
    Spinner: {
      styles: {
        container: () => ({ columnGap: 1 }),
        frame: () => ({ color: 'cyan' }),
        label: nothing,
      },
      config: () => ({ frames: [...'⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏'], interval: 80 }),
    },
    ProgressBar: {
      styles: {
        container: nothing,
        completed: () => ({ color: 'magenta' }),
        remaining: () => ({ dimColor: true }),
      },
      config: () => ({ completedCharacter: '█', remainingCharacter: '░' }),
    },
    ErrorOverview: {
      styles: {
        container: () => ({ flexDirection: 'column' }),
        label: () => ({ color: 'red', inverse: true }),
        message: () => ({ bold: true }),
        stack: () => ({ dimColor: true, paddingLeft: 2 }),
      },
      config: nothing,
    },
    OrderedList: { styles: { list: nothing, marker: () => ({ color: 'gray' }) }, config: nothing },
    UnorderedList: {
      styles: { list: nothing, marker: () => ({ color: 'gray' }) },
      config: () => ({ marker: '•' }),
    },
    TextInput: field,
    PasswordInput: field,
    EmailInput: field,
    ConfirmInput: {
      styles: { input: ({ isFocused } = {}) => ({ dimColor: !isFocused }) },
      config: nothing,
    },
    Select: list,
    MultiSelect: list,
  },
};
