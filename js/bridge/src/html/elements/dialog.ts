// `dialog`.
import { getAttribute, hasAttribute, setFlag } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { DOMException } from '../../base/exception.ts';
import { setState } from '../../dom/mirror.ts';
import { containsAcrossShadows } from '../../dom/tree.ts';
import { fire, fireLater } from '../../base/events/dispatch.ts';
import { focusByScript, focusDelegate, focusedElement } from '../focus/focus.ts';
import { STATE_MODAL, STATE_POPOVER_OPEN } from '../../host/ops.generated.ts';
import { HTMLElement } from '../../dom/html-element.ts';
import { hidePopoversOutside } from './popover.ts';
import { beforeToggle, queueToggle } from './toggle.ts';
import { setCloseWatcher, setOnTop } from './top-layer.ts';

/** The dialogs that were shown by script and are still open, oldest first. */
export const openDialogs = new Set<HTMLDialogElement>();

const isModal = (dialog: Element) => (dialog.$_state & STATE_MODAL) !== 0;

function open(dialog: HTMLDialogElement, modal: boolean): void {
  if (hasAttribute(dialog, 'open')) {
    if (isModal(dialog) === modal) return;
    throw new DOMException('The dialog is already open in the other way.', 'InvalidStateError');
  }
  if (modal && (dialog.$_id <= 0 || dialog.$_state & STATE_POPOVER_OPEN)) {
    throw new DOMException(
      'The dialog is not connected, or is an open popover.',
      'InvalidStateError',
    );
  }
  if (!beforeToggle(dialog, true) || hasAttribute(dialog, 'open')) return;
  queueToggle(dialog, true);
  setFlag(dialog, 'open', true);
  if (dialog.$_id <= 0) return;
  hidePopoversOutside(dialog);
  setState(dialog, STATE_MODAL, modal);
  if (modal) setOnTop(dialog, true);
  openDialogs.add(dialog);
  if (modal || dialog.closedBy !== 'none') {
    setCloseWatcher(dialog, () => dialog.closedBy !== 'none' && dialog.requestClose());
  }
  dialog.$_returnFocus = focusedElement();
  focusByScript(hasAttribute(dialog, 'autofocus') ? dialog : (focusDelegate(dialog) ?? dialog));
}

function withdraw(dialog: HTMLDialogElement): void {
  if (isModal(dialog)) setOnTop(dialog, false);
  setState(dialog, STATE_MODAL, false);
  setCloseWatcher(dialog, null);
  openDialogs.delete(dialog);
}

export class HTMLDialogElement extends HTMLElement {
  declare $_returnValue?: string;
  declare $_returnFocus?: Element | null;

  get returnValue(): string {
    return this.$_returnValue ?? '';
  }

  set returnValue(value: string) {
    this.$_returnValue = `${value}`;
  }

  get closedBy(): string {
    const value = getAttribute(this, 'closedby')?.toLowerCase() ?? '';
    return /^(any|closerequest|none)$/.test(value)
      ? value
      : isModal(this)
        ? 'closerequest'
        : 'none';
  }

  set closedBy(value: string) {
    this.setAttribute('closedby', value);
  }

  show(): void {
    open(this, false);
  }

  showModal(): void {
    open(this, true);
  }

  close(result?: string): void {
    if (!hasAttribute(this, 'open')) return;
    beforeToggle(this, false);
    if (!hasAttribute(this, 'open')) return;
    const hasFocus = isModal(this) || containsAcrossShadows(this, focusedElement());
    const previous = this.$_returnFocus;
    this.$_returnFocus = null;
    queueToggle(this, false);
    setFlag(this, 'open', false);
    if (result !== undefined) this.returnValue = result;
    if (previous && hasFocus) focusByScript(previous, { preventScroll: true });
    fireLater(this, 'close');
  }

  requestClose(result?: string): void {
    if (hasAttribute(this, 'open') && fire(this, 'cancel', { cancelable: true }))
      this.close(result);
  }

  override $_attributeChanged(name: string, value: string | null): void {
    if (name === 'open' && value === null) withdraw(this);
  }

  override $_disconnected(): void {
    withdraw(this);
  }
}
