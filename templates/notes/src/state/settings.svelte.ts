// Kept in localStorage, whose events tell the other window.
const USUAL = { theme: 'system', fontSize: 15, showsPreview: true, staysInTray: true };

const stored = (): typeof USUAL => ({ ...USUAL, ...JSON.parse(localStorage.settings ?? '{}') });

export const settings = $state(stored());

export function changeSettings(changes: Partial<typeof USUAL>): void {
  localStorage.settings = JSON.stringify(Object.assign(settings, changes));
}

addEventListener('storage', () => Object.assign(settings, stored()));

$effect.root(() => {
  $effect.pre(() => {
    const { style } = document.documentElement;
    style.colorScheme = settings.theme === 'system' ? 'light dark' : settings.theme;
    style.setProperty('--font-size', `${settings.fontSize}px`);
  });
});
