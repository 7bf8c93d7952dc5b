// Brings the states and insides of controls up to date, once for each flush.
import { attributeVersion, hasAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { onAttribute, onDisconnected } from '../../dom/hooks.ts';
import { replaceState, setState } from '../../dom/mirror.ts';
import { treeVersion } from '../../dom/mutation.ts';
import { findAll } from '../../dom/tree.ts';
import { beforeFlush } from '../../host/op-buffer.ts';
import { STATE_DISABLED, STATE_INVALID, STATE_VALID } from '../../host/ops.generated.ts';
import { requestFrame } from '../../base/loop/frames.ts';
import { canBeDisabled, formOwner, isDisabled, isListed } from './control.ts';
import { isInvalid } from './validity.ts';

declare module '../../dom/element.ts' {
  interface Element {
    /** Updates a connected control's inside and states. */
    $_refresh?(): void;
    /** Something that `$_refresh` shows has changed. */
    $_changed?(): void;
  }
}

const stale = new Set<Element>();
/** The connected forms and fieldsets, whose states depend on what they hold. */
const groups = new Set<Element>();
/** The controls that a group around them disables. */
let disabledByGroup = new Set<Element>();
let groupsAreStale = false;
let seenVersion = -1;

export function markStale(element: Element): void {
  if (element.$_id <= 0) return;
  if (stale.size === 0) requestFrame();
  stale.add(element);
}

export function addGroup(group: Element): void {
  groups.add(group);
  groupsAreStale = true;
}

function syncDisabled(element: Element): void {
  const disabled = isDisabled(element);
  if (disabled === ((element.$_state & STATE_DISABLED) !== 0)) return;
  setState(element, STATE_DISABLED, disabled);
  element.$_changed?.();
}

/** Buttons have no hooks, which keeps them cheap, so disabled fieldsets look for their controls. */
function propagateDisabled(): void {
  const closed = [...groups].filter((group) => hasAttribute(group, 'disabled'));
  const inside = new Set(closed.flatMap((group) => findAll(group, canBeDisabled)));
  for (const each of new Set([...disabledByGroup, ...inside])) syncDisabled(each);
  disabledByGroup = inside;
}

function refreshControls(): void {
  if (groups.size + disabledByGroup.size > 0 && seenVersion !== treeVersion + attributeVersion) {
    propagateDisabled();
    seenVersion = treeVersion + attributeVersion;
  }
  for (const element of stale) {
    const wasInvalid = element.$_state & STATE_INVALID;
    if (element.$_id > 0) element.$_refresh?.();
    if (wasInvalid || element.$_state & STATE_INVALID) groupsAreStale ||= hasGroup(element);
    stale.delete(element);
  }
  if (!groupsAreStale) return;
  groupsAreStale = false;
  for (const group of groups) {
    replaceState(
      group,
      STATE_VALID | STATE_INVALID,
      isInvalid(group) ? STATE_INVALID : STATE_VALID,
    );
  }
}

function hasGroup(element: Element): boolean {
  return isListed(element) && !!(formOwner(element) ?? element.closest('fieldset'));
}

/** Call before the slots are installed: refreshing can change their assignments. */
export function installRefresh(): void {
  beforeFlush(refreshControls);
  onAttribute('disabled', (element) => {
    syncDisabled(element);
    if (element.$_kind.tag === 'optgroup') findAll(element, canBeDisabled).forEach(syncDisabled);
  });
  onDisconnected((element) => {
    groups.delete(element);
    if (element.$_state & STATE_INVALID) groupsAreStale = true;
  });
}
