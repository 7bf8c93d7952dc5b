// Gives script ranges, the selection and editable content.
import { setAttribute } from '../../dom/attributes.ts';
import { Document, document } from '../../dom/document.ts';
import { DOMException } from '../../base/exception.ts';
import { ShadowRoot } from '../../dom/fragment.ts';
import { onAttribute } from '../../dom/hooks.ts';
import { setState } from '../../dom/mirror.ts';
import { replace, replaceAll } from '../../dom/mutation.ts';
import type { Node } from '../../dom/node.ts';
import { defineGlobal, mixin, stringOrEmpty } from '../../base/webidl.ts';
import { focusedElement, onFocusChange } from '../focus/focus.ts';
import { STATE_READ_WRITE } from '../../host/ops.generated.ts';
import { HTMLElement } from '../../dom/html-element.ts';
import { onFrame } from '../../base/loop/frames.ts';
import type { Range } from '../../dom/ranges/range.ts';
import type { Selection } from './selection.ts';
import {
  editableMode,
  editingHostOf,
  isEditingHost,
  isInDesignMode,
  setDesignMode,
  takesText,
} from './editable.ts';
import { formattingPart } from './formatting-part.ts';
import { contentSelectionPart, editingPart } from '../lazy-parts.ts';
import { exposeLazily } from '../../base/globals.ts';

function linesAsNodes(owner: Document, text: string): Node {
  const fragment = owner.createDocumentFragment();
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    if (index > 0) fragment.append(owner.createElement('br'));
    if (line) fragment.append(line);
  }
  return fragment;
}

/** Only the page has a selection for commands to act on. */
function commandsOf(owner: Document) {
  if (owner.$_contentType !== 'text/html') {
    throw new DOMException('Editing commands are for HTML documents.', 'InvalidStateError');
  }
  return owner === document ? formattingPart() : undefined;
}

function selectionIn(owner: Document): Selection | null {
  if (owner === document) return editingPart().selection;
  return owner.$_frame ? contentSelectionPart().selectionOf(owner) : null;
}

function installMembers(): void {
  const selection = () => editingPart().selection;
  defineGlobal('getSelection', selection);
  mixin(Document, {
    createRange(): Range {
      const range = new (editingPart().Range)();
      range.setStart(this, 0);
      return range;
    },
    getSelection(): Selection | null {
      return selectionIn(this);
    },
    execCommand(name: string, _showUi?: boolean, value: unknown = ''): boolean {
      return commandsOf(this)?.execCommand(`${name}`, `${value ?? ''}`) ?? false;
    },
    queryCommandSupported(name: string): boolean {
      return commandsOf(this)?.isSupported(`${name}`) ?? false;
    },
    queryCommandEnabled(name: string): boolean {
      return commandsOf(this)?.isEnabled(`${name}`) ?? false;
    },
    queryCommandState(name: string): boolean {
      return commandsOf(this)?.stateOf(`${name}`) ?? false;
    },
    queryCommandIndeterm(name: string): boolean {
      return commandsOf(this)?.isIndeterminate(`${name}`) ?? false;
    },
    queryCommandValue(name: string): string {
      return commandsOf(this)?.valueOf(`${name}`) ?? '';
    },
    get designMode(): string {
      return isInDesignMode(this) ? 'on' : 'off';
    },
    set designMode(value: string) {
      const mode = `${value}`.toLowerCase();
      if ((mode !== 'on' && mode !== 'off') || isInDesignMode(this) === (mode === 'on')) return;
      setDesignMode(this, mode === 'on');
      if (this !== document || !this.body) return;
      setState(this.body, STATE_READ_WRITE, isEditingHost(this.body));
      editingPart().followFocus(focusedElement() ?? this.body);
    },
    caretPositionFromPoint(x: number, y: number) {
      if (!isFinite(x) || !isFinite(y)) throw new TypeError('A point has two finite numbers.');
      const point = this === document ? editingPart().caretAt(+x, +y) : null;
      return point && new (editingPart().CaretPosition)(point);
    },
    caretRangeFromPoint(x: number, y: number): Range | null {
      const point = editingPart().caretAt(+x, +y);
      const range = point && new (editingPart().Range)();
      range?.$_set(point!, point!);
      return range;
    },
  });
  // As in Chromium, where editors inside shadow trees rely on it.
  mixin(ShadowRoot, {
    getSelection(): Selection | null {
      return selectionIn(this.$_document);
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
      return editingPart().innerText(this);
    },
    set innerText(text: string) {
      replaceAll(this, linesAsNodes(this.$_document, stringOrEmpty(text)));
    },
    get outerText(): string {
      return editingPart().innerText(this);
    },
    set outerText(text: string) {
      if (!this.$_parent) throw new DOMException('It has no parent.', 'NoModificationAllowedError');
      replace(this.$_parent, linesAsNodes(this.$_document, stringOrEmpty(text)), this);
    },
  });
}

export function installEditing(): void {
  exposeLazily(editingPart, 'AbstractRange CaretPosition Range StaticRange Selection');
  installMembers();
  onAttribute('contenteditable', (element) => {
    if (/^(input|textarea)$/.test(element.$_kind.tag)) return;
    setState(element, STATE_READ_WRITE, /true|plain/.test(editableMode(element)));
  });
  onFocusChange((element) => {
    if (editingPart.loaded || (element && takesText(element))) editingPart().followFocus(element);
  });
  onFrame('intersectionObservers', () => editingPart.loaded?.updateHighlight());
}
