// Chooses an image's address from `src`, `srcset`, `sizes` and the sources of a `picture`.
import { getAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { childrenOf, isElement } from '../../dom/tree.ts';
import { readGlobal } from '../../base/globals.ts';
import { viewport } from '../../view/viewport.ts';

export interface Candidate {
  url: string;
  density: number;
}

const TYPES =
  /^\s*(image\/(a?png|jpe?g|gif|webp|avif|bmp|x-icon|vnd\.microsoft\.icon|svg\+xml))?\s*$/i;
const ROOT_FONT_SIZE = 16;

function matches(query: string | null | undefined): boolean {
  return (
    !query?.trim() ||
    readGlobal<(query: string) => { matches: boolean }>('matchMedia')(query).matches
  );
}

/** The width that `sizes` promises. A length in another unit counts as the viewport's width. */
function slotWidth(sizes: string | null): number {
  for (const entry of sizes?.split(/,(?![^(]*\))/) ?? []) {
    const [, condition, amount, unit] = /^(.*?)([\d.]+)(px|vw|r?em)\s*$/.exec(entry) ?? [];
    if (!amount || !matches(condition)) continue;
    return +amount * (unit === 'px' ? 1 : unit === 'vw' ? viewport.width / 100 : ROOT_FONT_SIZE);
  }
  return viewport.width;
}

function candidatesOf(element: Element): Candidate[] {
  const entries = (getAttribute(element, 'srcset') ?? '').matchAll(
    /([^\s,]\S*?)(?:,+(?=\s|$)|\s+([^,]*)|$)/g,
  );
  return Array.from(entries, ([, url = '', descriptors = '']) => {
    const [, amount = 1, unit] = /([\d.]+)([wx])/.exec(descriptors) ?? [];
    return {
      url,
      density: +amount / (unit === 'w' ? slotWidth(getAttribute(element, 'sizes')) : 1),
    };
  }).filter(({ density }) => density > 0 && density < Infinity);
}

function fromPicture(image: Element): Candidate[] | undefined {
  if (image.parentElement?.$_kind.tag !== 'picture') return undefined;
  const siblings = childrenOf(image.parentElement);
  const sources = siblings.slice(0, siblings.indexOf(image)).filter(isElement);
  const suits = (source: Element) =>
    TYPES.test(getAttribute(source, 'type') ?? '') && matches(getAttribute(source, 'media'));
  return sources
    .filter(suits)
    .map(candidatesOf)
    .find((candidates) => candidates.length > 0);
}

export function chooseSource(image: Element): Candidate | undefined {
  const own = candidatesOf(image);
  const url = getAttribute(image, 'src')?.trim();
  const byWidth = /\dw\b/.test(getAttribute(image, 'srcset') ?? '');
  if (url && !byWidth) own.push({ url, density: 1 });
  const candidates = (fromPicture(image) ?? own).sort((a, b) => a.density - b.density);
  return candidates.find(({ density }) => density >= viewport.scale) ?? candidates.at(-1);
}
