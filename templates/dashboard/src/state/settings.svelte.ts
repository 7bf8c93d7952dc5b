// The user's settings, which outlive the app in `localStorage`.
import { MediaQuery } from 'svelte/reactivity';

export interface Settings {
  workspace: string;
  theme: 'system' | 'light' | 'dark';
  alerts: boolean;
  latencyLimit: number;
}

const KEY = 'settings';
const DEFAULTS: Settings = {
  workspace: 'Production',
  theme: 'system',
  alerts: true,
  latencyLimit: 200,
};
const systemIsDark = new MediaQuery('prefers-color-scheme: dark');

function stored(): Partial<Settings> {
  try {
    return JSON.parse(localStorage.getItem(KEY) ?? '{}');
  } catch (error) {
    console.warn('The stored settings cannot be read, so the defaults apply.', error);
    return {};
  }
}

export const settings: Settings = $state({ ...DEFAULTS, ...stored() });

export function save(changes: Partial<Settings>): void {
  Object.assign(settings, changes);
  localStorage.setItem(KEY, JSON.stringify(settings));
}

export const isDark = () =>
  settings.theme === 'dark' || (settings.theme === 'system' && systemIsDark.current);
