// Edits the plain text of a `contenteditable` element.
import { attributeVersion } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { replaceAll, setData, treeVersion } from '../../dom/mutation.ts';
import type { Node } from '../../dom/node.ts';
import { childrenOf, contains, descendantText, following } from '../../dom/tree.ts';
import { moveFocus } from '../focus/focus.ts';
import { isFocusable } from '../focus/focusable.ts';
import type { Point } from '../../dom/ranges/boundary.ts';
import { anchorAndFocus, setSelected } from './selection-state.ts';
import { deleteText, insertLineBreak, insertParagraph, insertText } from './content-edits.ts';
import { editableMode, editingHostOf } from './editable.ts';
import { Editor, type Extent } from './editor.ts';
import { RenderedText } from './rendered-text.ts';

export class ContentEditor extends Editor {
  private known?: { version: number; content: string; rendered: RenderedText };

  private get rendered(): RenderedText {
    const [version, content] = [treeVersion + attributeVersion, descendantText(this.host)];
    if (this.known?.version !== version || this.known.content !== content) {
      this.known = { version, content, rendered: new RenderedText(this.host, 'editing') };
    }
    return this.known.rendered;
  }

  get box(): Element {
    return this.host;
  }

  get text(): string {
    return this.rendered.text;
  }

  get isMultiline(): boolean {
    return true;
  }

  get isReadOnly(): boolean {
    return false;
  }

  get isSecret(): boolean {
    return false;
  }

  get isRich(): boolean {
    return editableMode(this.host) === 'true';
  }

  holdsSelection(): boolean {
    return !!anchorAndFocus()?.every(({ node }) => contains(this.host, node));
  }

  selection(): [number, number] {
    const points = this.holdsSelection() && anchorAndFocus();
    return points ? [this.offsetAt(points[0]), this.offsetAt(points[1])] : [0, 0];
  }

  pointAt(offset: number): Point {
    return this.rendered.pointAt(offset);
  }

  offsetAt(point: Point): number {
    return this.rendered.offsetAt(point);
  }

  protected setSelection(anchor: number, focus: number): void {
    setSelected(this.pointAt(anchor), this.pointAt(focus));
  }

  protected replace([start, end]: Extent, text: string, inputType: string): string {
    const { host } = this;
    const breakLine =
      this.isRich && inputType !== 'insertLineBreak' ? insertParagraph : insertLineBreak;
    if (end > start) deleteText(host, start, end);
    let at = start;
    for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
      if (index > 0) {
        const { length } = this.text;
        breakLine(host, at);
        at += this.text.length - length;
      }
      if (line) insertText(host, at, line);
      at += line.length;
    }
    this.setSelection(at, at);
    return text;
  }

  /** Keeps the nodes themselves, since the app may hold them too. */
  protected snapshot(): () => void {
    const selection = this.selection();
    const states: [Node, string | Node[]][] = [];
    for (let node: Node | null = this.host; node; node = following(node, this.host)) {
      states.push([node, node.$_data ?? childrenOf(node)]);
    }
    return () => {
      for (const [node, state] of states) restore(node, state);
      this.setSelection(...selection);
    };
  }
}

function restore(node: Node, state: string | Node[]): void {
  if (typeof state === 'string') return node.$_data === state ? undefined : setData(node, state);
  const now = childrenOf(node);
  if (now.length === state.length && now.every((child, at) => child === state[at])) return;
  replaceAll(node, null);
  for (const child of state) node.appendChild(child);
}

/** Selecting inside editable content focuses it. */
export function focusSelectedHost(): void {
  const anchor = anchorAndFocus()?.[0];
  const host = anchor && editingHostOf(anchor.node);
  if (host && isFocusable(host)) moveFocus(host, 'script');
}
