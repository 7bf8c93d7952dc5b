// The nodes that hold a string: text, comments and their rare XML kin.
import type { Element } from './element.ts';
import { DOMException } from '../base/exception.ts';
import { treeObservers } from './hooks.ts';
import { CDATA, COMMENT, defineKind, DOCTYPE, INSTRUCTION, TEXT } from './kinds.ts';
import { insert, setData } from './mutation.ts';
import { makeConstructible, Node } from './node.ts';
import { isText } from './tree.ts';
import { accessor, stringOrEmpty } from '../base/webidl.ts';

function checkOffset(node: CharacterData, offset: number): number {
  if (offset >>> 0 > node.$_data.length) {
    throw new DOMException(`The offset ${offset} is past the node's end.`, 'IndexSizeError');
  }
  return offset >>> 0;
}

export class CharacterData extends Node {
  declare $_data: string;

  get data(): string {
    return this.$_data;
  }

  set data(value: string) {
    setData(this, stringOrEmpty(value));
  }

  get length(): number {
    return this.$_data.length;
  }

  substringData(offset: number, count: number): string {
    const start = checkOffset(this, offset);
    return this.$_data.slice(start, start + (count >>> 0));
  }

  appendData(data: string): void {
    this.replaceData(this.$_data.length, 0, data);
  }

  insertData(offset: number, data: string): void {
    this.replaceData(offset, 0, data);
  }

  deleteData(offset: number, count: number): void {
    this.replaceData(offset, count, '');
  }

  replaceData(offset: number, count: number, data: string): void {
    const old = this.$_data;
    const start = checkOffset(this, offset);
    const removed = Math.min(count >>> 0, old.length - start);
    setData(this, `${old.slice(0, start)}${data}${old.slice(start + removed)}`, start, removed);
  }
}

function getValue(this: CharacterData): string {
  return this.$_data;
}

function setValue(this: CharacterData, value: unknown): void {
  setData(this, typeof value === 'string' ? value : `${value ?? ''}`);
}

accessor(CharacterData.prototype, 'nodeValue', getValue, setValue);
accessor(CharacterData.prototype, 'textContent', getValue, setValue);

export class Text extends CharacterData {
  declare readonly assignedSlot: Element | null;

  get wholeText(): string {
    let node: Node | null = this;
    while (isText(node.$_previous)) node = node.$_previous!;
    let text = '';
    for (; node && isText(node); node = node.$_next) text += node.$_data;
    return text;
  }

  splitText(offset: number): Text {
    const at = checkOffset(this, offset);
    const rest = this.$_document.createTextNode(this.$_data.slice(at));
    if (this.$_parent) {
      insert(this.$_parent, rest, this.$_next);
      for (const treeObserver of treeObservers ?? []) treeObserver.split?.(this, rest, at);
    }
    this.deleteData(at, this.$_data.length - at);
    return rest;
  }
}

export class Comment extends CharacterData {}

export class CDATASection extends Text {}

export class ProcessingInstruction extends CharacterData {
  get target(): string {
    return this.$_rare!.identifiers![0]!;
  }

  override get nodeName(): string {
    return this.target;
  }
}

/** Keeps its name where character data keeps its text. */
export class DocumentType extends Node {
  get name(): string {
    return this.$_data!;
  }

  override get nodeName(): string {
    return this.$_data!;
  }

  get publicId(): string {
    return this.$_rare?.identifiers?.[0] ?? '';
  }

  get systemId(): string {
    return this.$_rare?.identifiers?.[1] ?? '';
  }

  override get textContent(): null {
    return null;
  }

  override set textContent(_value: string | null) {}
}

export const MakeText = defineKind(Text, TEXT, '#text').Make;
export const MakeComment = defineKind(Comment, COMMENT, '#comment').Make;
export const MakeCdata = defineKind(CDATASection, CDATA, '#cdata-section').Make;
export const MakeInstruction = defineKind(ProcessingInstruction, INSTRUCTION, '').Make;
export const MakeDoctype = defineKind(DocumentType, DOCTYPE, '').Make;

// Walks ask every text node for its children; this spares them the way up the prototypes.
Text.prototype.$_first = null;

makeConstructible(Text, (data = '') => new MakeText(`${data}`, null, null));
makeConstructible(Comment, (data = '') => new MakeComment(`${data}`, null, null));
