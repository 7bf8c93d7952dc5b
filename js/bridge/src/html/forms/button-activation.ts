// What a click on any kind of button does.
import { getAttribute, hasAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { fire } from '../../base/events/dispatch.ts';
import { commandEvent } from '../page-events.ts';
import { HTMLDialogElement } from '../elements/dialog.ts';
import { elementAttribute } from '../elements/element-attribute.ts';
import { invokePopover, isPopover } from '../elements/popover.ts';
import { type Control, formOwner, isDisabled } from './control.ts';
import { resetForm, submitForm } from './submission.ts';

function runCommand(source: Element, target: Element): void {
  const command = getAttribute(source, 'command') ?? '';
  const action = /^(toggle|show|hide)-popover$/.exec(command)?.[1];
  const isForDialog =
    target instanceof HTMLDialogElement && /^(show-modal|(request-)?close)$/.test(command);
  if (!action && !isForDialog && !command.startsWith('--')) return;
  if (!fire(target, new (commandEvent())('command', { command, source, cancelable: true }))) return;
  if (action && isPopover(target)) invokePopover(target, action, source);
  if (!isForDialog) return;
  const value = getAttribute(source, 'value') ?? undefined;
  if (command === 'close') target.close(value);
  else if (command === 'request-close') target.requestClose(value);
  else if (!hasAttribute(target, 'open')) target.showModal();
}

export function activateButton(button: Control): void {
  if (isDisabled(button)) return;
  const form = formOwner(button);
  if (form && button.type === 'reset') return resetForm(form);
  if (form && button.type !== 'button') return submitForm(form, button, true);
  const commanded = elementAttribute(button, 'commandfor');
  const popover = elementAttribute(button, 'popovertarget');
  if (commanded) runCommand(button, commanded);
  else if (popover && isPopover(popover)) {
    invokePopover(popover, getAttribute(button, 'popovertargetaction')?.toLowerCase(), button);
  }
}
