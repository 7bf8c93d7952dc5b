// The languages whose capitals differ: https://www.unicode.org/Public/UCD/latest/ucd/SpecialCasing.txt
import { defaultTag, tagsOf } from './locales.ts';

const languageOf = (locales: unknown) => (tagsOf(locales)[0] ?? defaultTag()).language;

/** Greek capitals have no accents, save in the word "ή". A lost one may leave a diaeresis behind. */
function withoutAccents(word: string): string {
  const letters = word.normalize('NFD');
  if (/^η\u0301$/i.test(letters)) return word;
  return letters
    .replace(/([αεηουω][\u0300\u0301\u0342][ιυ])(?!\u0308)/gi, '$1\u0308')
    .replace(/[\u0300\u0301\u0304\u0306\u0313\u0314\u0342]/g, '')
    .normalize();
}

export function upper(text: string, locales: unknown): string {
  switch (languageOf(locales)) {
    case 'az':
    case 'tr':
      return text.replaceAll('i', 'İ').toUpperCase();
    case 'el':
      return text.replace(/(?:\p{Script=Greek}\p{M}*)+/gu, withoutAccents).toUpperCase();
    case 'lt':
      return text.replace(/(\p{Soft_Dotted})\u0307/gu, '$1').toUpperCase();
    default:
      return text.toUpperCase();
  }
}

export function lower(text: string, locales: unknown): string {
  switch (languageOf(locales)) {
    case 'az':
    case 'tr':
      return text
        .replace(/İ|I\u0307/g, 'i')
        .replaceAll('I', 'ı')
        .toLowerCase();
    case 'lt':
      // An accented `i` keeps its dot.
      return text
        .replace(/[ÌÍĨ]/g, (letter) => letter.normalize('NFD'))
        .replace(/[IJĮ](?=[\u0300-\u0314])/g, '$&\u0307')
        .toLowerCase();
    default:
      return text.toLowerCase();
  }
}
