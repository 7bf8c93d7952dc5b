// Keeps the app's own words from being read as anything else.

/** Also leaves out the characters that XML cannot hold. */
export const oneLine = (text: string) =>
  text.replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\ufffe\uffff]+/gu, ' ').trim();

export const escapeXml = (text: string) =>
  text.replace(/[&<>"]/g, (each) => `&#${each.charCodeAt(0)};`);

/** A file's name that every system takes. */
export function fileName(text: string, otherwise: string): string {
  const letters = [...text.replace(/[<>:"/\\|?*]+/g, ' ')].slice(0, 60);
  const name = letters.join('').replace(/^[. ]+|[. ]+$/g, '');
  return !name || /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(name) ? otherwise : name;
}
