// Gives script ranges, the selection and editable content.
import { setAttribute } from '../dom/attributes.ts';
import { Document, document } from '../dom/document.ts';
import type { Element } from '../dom/element.ts';
import { DOMException } from '../dom/exception.ts';
import { onAttribute } from '../dom/hooks.ts';
import { setState } from '../dom/mirror.ts';
import { replace, replaceAll } from '../dom/mutation.ts';
import type { Node } from '../dom/node.ts';
import { descendantText, outsideControls } from '../dom/tree.ts';
import { defineGlobal, expose, mixin, once, stringOrEmpty } from '../dom/webidl.ts';
import { onFocusChange } from '../focus/focus.ts';
import { hasBox, positionAtPoint } from '../geometry/for-input.ts';
import { STATE_READ_WRITE } from '../host/ops.generated.ts';
import { HTMLElement } from '../html/html-element.ts';
import { hitAt, isInViewport } from '../input/hit-test.ts';
import { onFrame, requestFrame } from '../loop/frames.ts';
import { before, type Point } from '../ranges/boundary.ts';
import { AbstractRange, Range, StaticRange } from '../ranges/range.ts';
import { clearSelected } from '../ranges/selection-state.ts';
import { Selection } from '../ranges/selection.ts';
import { editorOf } from './active-editor.ts';
import { endComposition } from './composition.ts';
import { ContentEditor } from './content-editor.ts';
import { editableMode, editingHostOf } from './editable.ts';
import { updateHighlight } from './highlight.ts';
import { execCommand, isCommandSupported } from './key-commands.ts';
import { RenderedText } from './rendered-text.ts';

function linesAsNodes(owner: Document, text: string): Node {
  const fragment = owner.createDocumentFragment();
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    if (index > 0) fragment.append(owner.createElement('br'));
    if (line) fragment.append(line);
  }
  return fragment;
}

function innerText(element: Element): string {
  return hasBox(element) ? new RenderedText(element, 'reading').text : descendantText(element);
}

function caretAt(x: number, y: number): Point | null {
  const element = isInViewport(x, y) ? hitAt(x, y).element : null;
  const point = element && (positionAtPoint(x, y, element) ?? { node: element, offset: 0 });
  const seen = point && outsideControls(point.node);
  return seen && seen !== point.node ? before(seen) : point;
}

function installMembers(): void {
  const selection = once(() => new Selection());
  defineGlobal('getSelection', selection);
  mixin(Document, {
    createRange(): Range {
      const range = new Range();
      range.setStart(this, 0);
      return range;
    },
    getSelection(): Selection | null {
      return this === document ? selection() : null;
    },
    execCommand: (name: string, _showUi?: boolean, value = '') =>
      execCommand(`${name}`, `${value}`),
    queryCommandSupported: (name: string) => isCommandSupported(`${name}`),
    caretPositionFromPoint(x: number, y: number) {
      const point = caretAt(+x, +y);
      return point && { offsetNode: point.node, offset: point.offset };
    },
    caretRangeFromPoint(x: number, y: number): Range | null {
      const point = caretAt(+x, +y);
      const range = point && new Range();
      range?.$_set(point!, point!);
      return range;
    },
  });
  mixin(HTMLElement, {
    get contentEditable(): string {
      return editableMode(this);
    },
    set contentEditable(value: string) {
      const mode = `${value}`.toLowerCase();
      if (!/^(true|false|plaintext-only|inherit)$/.test(mode)) {
        throw new DOMException(`'${value}' is not a way of editing.`, 'SyntaxError');
      }
      setAttribute(this, 'contenteditable', mode === 'inherit' ? null : mode);
    },
    get isContentEditable(): boolean {
      return editingHostOf(this) !== null;
    },
    get innerText(): string {
      return innerText(this);
    },
    set innerText(text: string) {
      replaceAll(this, linesAsNodes(this.$_document, stringOrEmpty(text)));
    },
    get outerText(): string {
      return innerText(this);
    },
    set outerText(text: string) {
      if (!this.$_parent) throw new DOMException('It has no parent.', 'NoModificationAllowedError');
      replace(this.$_parent, linesAsNodes(this.$_document, stringOrEmpty(text)), this);
    },
  });
}

export function installEditing(): void {
  expose({ AbstractRange, Range, StaticRange, Selection });
  installMembers();
  onAttribute('contenteditable', (element) => {
    setState(element, STATE_READ_WRITE, /true|plain/.test(editableMode(element)));
  });
  onFocusChange((element) => {
    endComposition();
    requestFrame();
    const editor = element && editorOf(element);
    if (!(editor instanceof ContentEditor)) return editor ? clearSelected() : undefined;
    if (!editor.holdsSelection()) editor.select(0);
  });
  onFrame('intersectionObservers', updateHighlight);
}
