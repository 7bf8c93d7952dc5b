// The members by which script reads and sets the selection in a field.
import { DOMException } from '../../base/exception.ts';
import { type Interface, mixin } from '../../base/webidl.ts';
import { focusByScript } from '../focus/focus.ts';
import { settings } from '../../host/host.ts';
import type { FieldOwner, TextField } from './text-field.ts';

/** Fields whose text may differ from their value show script no selection. */
function exposed(owner: FieldOwner): TextField | undefined {
  return owner.$_isPlainText() && owner.type !== 'email' ? owner.$_textField?.() : undefined;
}

function required(owner: FieldOwner): TextField {
  const field = exposed(owner);
  if (field) return field;
  throw new DOMException(`An input of type ${owner.type} has no selection.`, 'InvalidStateError');
}

function setRange(owner: FieldOwner, start: number, end: number, direction?: string): void {
  const way = direction === 'forward' || direction === 'backward' ? direction : 'none';
  required(owner).select(start >>> 0, end >>> 0, way, true);
}

function setRangeText(owner: FieldOwner, text: string, from?: number, to?: number, mode?: string) {
  const field = required(owner);
  const old = { text: field.text, start: field.start, end: field.end };
  if (from !== undefined && from >>> 0 > to! >>> 0) {
    throw new DOMException('The start is after the end.', 'IndexSizeError');
  }
  const start = Math.min((from ?? old.start) >>> 0, old.text.length);
  const end = Math.min((to ?? old.end) >>> 0, old.text.length);
  const newEnd = start + text.length;
  field.setByScript(old.text.slice(0, start) + owner.$_filter(text) + old.text.slice(end), true);
  const keep = (at: number, inside: number) =>
    at > end ? at + newEnd - end : at > start ? inside : at;
  if (mode === 'select') setRange(owner, start, newEnd);
  else if (mode === 'start') setRange(owner, start, start);
  else if (mode === 'end') setRange(owner, newEnd, newEnd);
  else setRange(owner, keep(old.start, start), keep(old.end, newEnd));
}

export function addSelectionMembers<T extends Interface<FieldOwner>>(type: T): T {
  mixin<FieldOwner, object>(type, {
    get selectionStart(): number | null {
      return exposed(this)?.start ?? null;
    },
    set selectionStart(start: number) {
      const { end, direction } = required(this);
      setRange(this, start, Math.max(start, end), direction);
    },
    get selectionEnd(): number | null {
      return exposed(this)?.end ?? null;
    },
    set selectionEnd(end: number) {
      setRange(this, required(this).start, end, required(this).direction);
    },
    get selectionDirection(): string | null {
      const direction = exposed(this)?.direction ?? null;
      return direction === 'none' && settings.platform !== 'macos' ? 'forward' : direction;
    },
    set selectionDirection(direction: string) {
      setRange(this, required(this).start, required(this).end, direction);
    },
    select(): void {
      const field = this.$_textField?.();
      field?.select(0, Infinity, 'none', true);
      if (field) focusByScript(this, { preventScroll: true });
    },
    setSelectionRange(start: number, end: number, direction?: string): void {
      setRange(this, start, end, direction);
    },
    setRangeText(text: string, start?: number, end?: number, mode?: string): void {
      setRangeText(this, `${text}`, start, end, mode);
    },
  });
  return type;
}
