// `FormData`, and the list of what a form submits.
import { foreignNodes } from '../../dom/hooks.ts';
import { getAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { DOMException } from '../../base/exception.ts';
import { type BlobLike, type FileLike, platform } from '../../base/platform.ts';
import { fire } from '../../base/events/dispatch.ts';
import { ancestorNamed } from '../../dom/tree.ts';
import { directionPart } from '../lazy-parts.ts';
import { formDataEvent } from '../page-events.ts';
import { type Control, controlsOf, formOwner, isDisabled } from './control.ts';
import { isSubmitButton } from './submission.ts';

type Value = string | FileLike;
type Entry = [name: string, value: Value];

const wellFormed = (text: unknown) => `${text}`.replace(/\p{Surrogate}/gu, '\uFFFD');

const HAS_DIRECTION = /^(textarea|hidden|text|search|tel|url|email|password|submit|reset|button)$/;

function toEntry(name: string, value: unknown, filename?: string): Entry {
  if (typeof value !== 'object' || !(value instanceof platform.Blob))
    return [wellFormed(name), wellFormed(value)];
  if (value instanceof platform.File && filename === undefined) return [wellFormed(name), value];
  const { type, lastModified } = value as BlobLike & Partial<FileLike>;
  return [wellFormed(name), new platform.File([value], filename ?? 'blob', { type, lastModified })];
}

const collecting = new Set<Element>();

/** Whether its `formdata` event is under way. */
export const isCollecting = (form: Element) => collecting.has(form);

/** https://html.spec.whatwg.org/multipage/form-control-infrastructure.html#constructing-form-data-set */
export function entryList(form: Element, submitter: Control | null, encoding = 'UTF-8'): Entry[] {
  if (collecting.has(form)) {
    throw new DOMException("The form's data is being collected.", 'InvalidStateError');
  }
  const formData = new FormData();
  for (const control of controlsOf(form)) {
    const name = getAttribute(control, 'name');
    if (isDisabled(control) || ancestorNamed(control, 'datalist')) continue;
    for (const [each, value] of control.$_submittedEntries?.() ?? []) formData.append(each, value);
    const type = control.$_kind.tag === 'button' ? undefined : control.type;
    if (control === submitter && type === 'image') {
      for (const axis of ['x', 'y']) formData.append(name ? `${name}.${axis}` : axis, '0');
      continue;
    }
    if (!name) continue;
    let values = control === submitter ? [control.value] : (control.$_submitted?.() ?? []);
    if (type === 'hidden' && /^_charset_$/i.test(name)) values = [encoding];
    for (const value of values) formData.append(name, value);
    const dirname = values.length > 0 && getAttribute(control, 'dirname');
    if (dirname && HAS_DIRECTION.test(type ?? ''))
      formData.append(dirname, directionPart().directionOf(control));
  }
  collecting.add(form);
  fire(form, new (formDataEvent())('formdata', { bubbles: true, formData }));
  collecting.delete(form);
  return [...formData.$_entries];
}

export function checkSubmitter(form: Element, submitter: Control | null): void {
  if (submitter === null) return;
  if (!submitter.$_kind || !isSubmitButton(submitter)) {
    throw new TypeError('The submitter is not a submit button.');
  }
  if (formOwner(submitter) !== form) {
    throw new DOMException('The submitter belongs to another form.', 'NotFoundError');
  }
}

export class FormData {
  $_entries: Entry[] = [];

  constructor(form?: Element, submitter: Control | null = null) {
    if (form === undefined) return;
    const other = foreignNodes.windowOf?.(form);
    if (other) {
      const entries = Reflect.construct(other.FormData!, [form, submitter]) as Iterable<Entry>;
      for (const [name, value] of entries) {
        if (typeof value !== 'string') throw new TypeError("A file cannot leave a frame's page.");
        this.append(name, value);
      }
      return;
    }
    if (form?.$_kind?.tag !== 'form') throw new TypeError('The argument is not a form.');
    checkSubmitter(form, submitter);
    this.$_entries = entryList(form, submitter);
  }

  append(name: string, value: unknown, filename?: string): void {
    this.$_entries.push(toEntry(name, value, filename));
  }

  set(name: string, value: unknown, filename?: string): void {
    const at = this.$_entries.findIndex(([each]) => each === `${name}`);
    this.delete(name);
    this.$_entries.splice(at < 0 ? Infinity : at, 0, toEntry(name, value, filename));
  }

  delete(name: string): void {
    this.$_entries = this.$_entries.filter(([each]) => each !== `${name}`);
  }

  get(name: string): Value | null {
    return this.getAll(name)[0] ?? null;
  }

  getAll(name: string): Value[] {
    return this.$_entries.filter(([each]) => each === `${name}`).map(([, value]) => value);
  }

  has(name: string): boolean {
    return this.get(name) !== null;
  }

  *entries(): Generator<Entry> {
    for (let at = 0; at < this.$_entries.length; at++) yield [...this.$_entries[at]!];
  }

  *keys(): Generator<string> {
    for (const [name] of this) yield name;
  }

  *values(): Generator<Value> {
    for (const [, value] of this) yield value;
  }

  forEach(visit: (value: Value, name: string, data: FormData) => void, receiver?: unknown): void {
    for (const [name, value] of this) visit.call(receiver, value, name, this);
  }

  [Symbol.iterator](): Generator<Entry> {
    return this.entries();
  }
}
