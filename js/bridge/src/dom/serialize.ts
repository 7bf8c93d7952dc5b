// Writes nodes as HTML.
import { hasAttribute } from './attributes.ts';
import type { Element } from './element.ts';
import { COMMENT, DOCTYPE, ELEMENT, INSTRUCTION } from './kinds.ts';
import type { Node } from './node.ts';

export const VOID_ELEMENTS =
  /^(area|base|basefont|bgsound|br|col|embed|frame|hr|img|input|keygen|link|meta|param|source|track|wbr)$/;
const RAW_TEXT = /^(style|script|xmp|iframe|noembed|noframes|plaintext|noscript)$/;

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\u00a0': '&nbsp;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};

/** Replaces the characters that `special` matches by their entities. */
export function escapeMarkup(text: string, special: RegExp): string {
  return text.replace(special, (character) => ENTITIES[character]!);
}

const escapeValue = (text: string) => escapeMarkup(text, /[&"<>\u00a0]/g);

export function qualifiedName({ $_kind: { prefix, localName } }: Node): string {
  return prefix ? `${prefix}:${localName}` : localName;
}

function opening(node: Node): string {
  switch (node.$_kind.type) {
    case ELEMENT: {
      const attributes = (node as Element).$_attributes;
      let tag = `<${qualifiedName(node)}`;
      const is = node.$_rare?.is;
      if (is !== undefined && !hasAttribute(node as Element, 'is'))
        tag += ` is="${escapeValue(is)}"`;
      for (let at = 0; at < attributes.length; at += 2) {
        tag += ` ${attributes[at]}="${escapeValue(attributes[at + 1]!)}"`;
      }
      return `${tag}>`;
    }
    case COMMENT:
      return `<!--${node.$_data}-->`;
    case INSTRUCTION:
      return `<?${node.nodeName} ${node.$_data}>`;
    case DOCTYPE:
      return `<!DOCTYPE ${node.$_data}>`;
  }
  const isRaw = RAW_TEXT.test(node.$_parent?.$_kind.tag ?? '');
  return isRaw ? node.$_data! : escapeMarkup(node.$_data!, /[&<>\u00a0]/g);
}

function firstToWrite(node: Node): Node | null {
  return VOID_ELEMENTS.test(node.$_kind.tag) ? null : ((node as Element).$_content ?? node).$_first;
}

function closing(node: Node): string {
  const { type, tag } = node.$_kind;
  return type === ELEMENT && !VOID_ELEMENTS.test(tag) ? `</${qualifiedName(node)}>` : '';
}

export interface GetHtmlOptions {
  serializableShadowRoots?: boolean;
  shadowRoots?: Node[];
}

/** A host's shadow root as the `template` that declares it, if the options ask for that one. */
function shadowMarkup(host: Node, options: GetHtmlOptions): string {
  const root = host.$_rare?.shadow;
  if (!root || root.$_userAgent) return '';
  const isWanted = options.serializableShadowRoots && root.serializable;
  if (!isWanted && !options.shadowRoots?.includes(root)) return '';
  const flags = (['delegatesFocus', 'serializable', 'clonable'] as const)
    .filter((flag) => root[flag])
    .map((flag) => ` shadowroot${flag.toLowerCase()}=""`);
  if (root.$_rare?.registry !== undefined) flags.push(' shadowrootcustomelementregistry=""');
  const inside = serializeChildren(root, options);
  return `<template shadowrootmode="${root.$_mode}"${flags.join('')}>${inside}</template>`;
}

export function serializeChildren(root: Node, options?: GetHtmlOptions | null): string {
  const open: Node[] = [];
  let markup = options ? shadowMarkup(root, options) : '';
  for (let node = firstToWrite(root); node || open.length > 0;) {
    if (node) {
      markup += opening(node);
      if (options) markup += shadowMarkup(node, options);
      open.push(node);
      node = firstToWrite(node);
    } else {
      const done = open.pop()!;
      markup += closing(done);
      node = done.$_next;
    }
  }
  return markup;
}

export function serializeNode(node: Node): string {
  return opening(node) + serializeChildren(node) + closing(node);
}
