// Reads the third argument of `window.open`.
// https://html.spec.whatwg.org/multipage/nav-history-apis.html#concept-window-open-features-tokenize

const ALIASES: Record<string, string> = {
  innerwidth: 'width',
  innerheight: 'height',
  screenx: 'left',
  screeny: 'top',
};
const NUMBERS = ['width', 'height', 'left', 'top', 'minWidth', 'minHeight'];
const SWITCHES = ['resizable', 'decorations', 'transparent', 'remember', 'menuBar'];

/** A title may have spaces, so unlike any other value it runs to the next comma. */
const FEATURE = /(title)\s*=\s*([^,]*)|([^\s=,]+)(?:\s*=\s*([^\s=,]*))?/gi;

const isOn = (value: string) => /^(yes|true)?$/i.test(value) || !!parseInt(value, 10);

export function readFeatures(text: string) {
  const given = new Map<string, string>();
  for (const [, title, words, name = title!, value = words ?? ''] of text.matchAll(FEATURE)) {
    const key = name.toLowerCase();
    given.set(Object.hasOwn(ALIASES, key) ? ALIASES[key]! : key, value.trim());
  }
  const options: Record<string, string | number | boolean | undefined> = {
    title: given.get('title'),
  };
  for (const name of NUMBERS) {
    const number = parseInt(given.get(name.toLowerCase()) ?? '', 10);
    if (Number.isFinite(number)) options[name] = number;
  }
  for (const name of SWITCHES) {
    const value = given.get(name.toLowerCase());
    if (value !== undefined) options[name] = isOn(value);
  }
  const hasOpener = !['noopener', 'noreferrer'].some((name) => isOn(given.get(name) ?? 'no'));
  return { hasOpener, options };
}
