// Edits the content of an editing host: a `contenteditable` element, or the body in design mode.
import type { Element } from '../../dom/element.ts';
import { type Extent, isSamePoint, type Point } from '../../dom/ranges/boundary.ts';
import { StaticRange } from '../../dom/ranges/range.ts';
import { contains, isText, lengthOf } from '../../dom/tree.ts';
import type { DataTransfer } from '../input/data-transfer.ts';
import type { Init } from '../input/ui-events.ts';
import { deleteAtEdge, deleteRange } from './commands/delete.ts';
import { type Format, FORMATS } from './commands/formats.ts';
import { setFormat, valueAt } from './commands/inline.ts';
import { insertLineBreak, insertLines, insertParagraph, insertText } from './commands/insert.ts';
import { insertNodes } from './commands/markup.ts';
import { record, type Revert } from './content/changes.ts';
import { elementOf, elementsUpTo } from './content/nodes.ts';
import { Content, pointOf } from './content/paragraph.ts';
import { editableMode } from './editable.ts';
import { Editor } from './editor.ts';
import { pastedNodes } from './pasted-markup.ts';
import { anchorAndFocus, setSelected } from './selection-state.ts';

export class ContentEditor extends Editor {
  readonly isMultiline = true;
  readonly isReadOnly = false;
  readonly isSecret = false;
  /** The formats that the next typed text gets, for as long as the selection stays `at`. */
  private typing?: { at: Extent; formats: Map<Format, string> };

  get box(): Element {
    return this.host;
  }

  get content(): Content {
    return new Content(this.host);
  }

  get isRich(): boolean {
    return editableMode(this.host) !== 'plaintext-only';
  }

  holdsSelection(): boolean {
    return !!anchorAndFocus()?.every(({ node }) => contains(this.host, node));
  }

  selection(): [Point, Point] {
    if (this.holdsSelection()) return anchorAndFocus()!;
    const start = pointOf(this.content.edge(false));
    return [start, start];
  }

  whole(): Extent {
    const { content } = this;
    return [pointOf(content.edge(false)), pointOf(content.edge(true))];
  }

  textIn([start, end]: Extent): string {
    const { content } = this;
    const [from, to] = [content.locate(start), content.locate(end)];
    const lines = content.paragraphsBetween(from, to).map(({ text }) => text);
    lines.push(lines.pop()!.slice(0, to.offset));
    return lines.join('\n').slice(from.offset);
  }

  protected setSelection(anchor: Point, focus: Point): void {
    // After undo, script may have changed the nodes that the points were in.
    const [from, to] = [anchor, focus].map((point) => {
      const { node, offset } = point;
      if (!contains(this.host, node)) return pointOf(this.content.edge(false));
      return offset > 0 && offset > lengthOf(node) ? { node, offset: lengthOf(node) } : point;
    });
    setSelected(from!, to!);
  }

  protected targetRanges([start, end]: Extent): object[] {
    return [StaticRange.$_between(start, end)];
  }

  /** The formats that were chosen at this caret, for the text that is typed next. */
  typingFormats(): Map<Format, string> {
    const at = this.extent();
    if (!this.typing?.at.every((point, index) => isSamePoint(point, at[index]!))) {
      this.typing = { at, formats: new Map() };
    }
    return this.typing!.formats;
  }

  /** Runs a command that returns what is to be selected, and keeps the formats for typing. */
  private change(command: (content: Content, formats: Map<Format, string>) => Extent) {
    const formats = this.typingFormats();
    const [anchor, focus] = this.selection();
    const isBackward = this.extent()[0] !== anchor && !isSamePoint(anchor, focus);
    return record(() => {
      const [start, end] = command(this.content, formats);
      if (isBackward) this.setSelection(end, start);
      else this.setSelection(start, end);
      this.typing = { at: this.extent(), formats };
    });
  }

  /** Runs a formatting command as one step of the history, and fires `input`. */
  format(init: Init, command: (content: Content, extent: Extent) => Extent): void {
    const old = this.selection();
    const revert = this.change((content) => command(content, this.extent()));
    if (revert) this.remember(`${init.inputType}`, revert, old);
    this.finish(init);
  }

  protected replace(
    extent: Extent,
    text: string,
    inputType: string,
    transfer?: DataTransfer,
  ): [string, Revert] | null {
    const nodes = transfer && this.isRich ? pastedNodes(transfer) : null;
    const revert = this.change((content, formats) => {
      let caret;
      if (nodes) caret = insertNodes(content, deleteRange(content, extent), nodes);
      else if (inputType === 'insertLineBreak' || inputType === 'insertParagraph') {
        const isInBlock = content.locate(extent[0]).paragraph.block !== this.host;
        const splits = inputType === 'insertParagraph' && (this.isRich || isInBlock);
        caret = (splits ? insertParagraph : insertLineBreak)(content, deleteRange(content, extent));
      } else if (text === '') caret = this.delete(content, extent, inputType, formats);
      else if (/[\r\n]/.test(text)) caret = insertLines(content, extent, text, this.isRich);
      else {
        let typed = insertText(content, extent, text);
        for (const [format, value] of formats) typed = setFormat(content, typed, format, value);
        formats.clear();
        caret = typed[1];
      }
      return [caret, caret];
    });
    return revert && [text, revert];
  }

  private delete(
    content: Content,
    extent: Extent,
    inputType: string,
    formats: Map<Format, string>,
  ) {
    const handled =
      this.isCollapsed && deleteAtEdge(content, extent, inputType.endsWith('Forward'));
    if (handled) return handled;
    // Text that is typed in place of all of a formatted word has that format again.
    const { paragraph, offset } = content.locate(extent[0]);
    const leaf = paragraph.pieceAt(offset)?.node;
    const isWrapped =
      isText(leaf) && this.isRich && elementsUpTo(leaf!, paragraph.block).length > 0;
    const kept = (isWrapped ? Object.values<Format>(FORMATS) : []).filter((it) => it.property);
    const values = kept.map((format) => valueAt(content, format, leaf!));
    const caret = deleteRange(content, extent);
    for (const [index, format] of leaf?.$_parent ? [] : kept.entries()) {
      const value = values[index]!;
      const isLost = format.read(elementOf(caret.node), this.host) !== value;
      if (isLost && !formats.has(format)) formats.set(format, value);
    }
    return caret;
  }
}
