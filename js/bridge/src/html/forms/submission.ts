// Submitting and resetting forms.
import { getAttribute, hasAttribute } from '../../dom/attributes.ts';
import { asWritten, encodingOf, forOutput } from '../../dom/document-encoding.ts';
import type { Element } from '../../dom/element.ts';
import { platform } from '../../base/platform.ts';
import { ancestorNamed } from '../../dom/tree.ts';
import { splitTokens } from '../../base/webidl.ts';
import { Encoding } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { parseUrl } from '../../web/address.ts';
import { fire } from '../../base/events/dispatch.ts';
import { submitEvent } from '../page-events.ts';
import { simulateClick } from '../elements/click.ts';
import type { HTMLDialogElement } from '../elements/dialog.ts';
import { allows } from '../frames/hooks.ts';
import { followFrom } from '../window/navigation.ts';
import { type Control, controlsOf, formOwner } from './control.ts';
import { entryList, isCollecting } from './form-data.ts';
import { validate } from './validity.ts';
import { APP_ORIGIN } from '../../web/url.ts';

const busy = new Set<Element>();

/** Runs work for a form unless that would start from within its own events. */
function exclusively(form: Element, work: () => void): void {
  if (busy.has(form)) return;
  busy.add(form);
  try {
    work();
  } finally {
    busy.delete(form);
  }
}

export function isSubmitButton(element: Element): boolean {
  const { tag } = element.$_kind;
  return (
    (tag === 'button' || tag === 'input') && /^(submit|image)$/.test((element as Control).type)
  );
}

/** https://html.spec.whatwg.org/multipage/form-control-infrastructure.html#selecting-a-form-submission-encoding */
function encodingFor(form: Element): string {
  const labels = splitTokens(getAttribute(form, 'accept-charset')?.replaceAll(',', ' ') ?? null);
  const name = labels.map((label) => call(Encoding.name, label)).find(Boolean);
  return forOutput(name ?? encodingOf(form.$_document));
}

/** https://url.spec.whatwg.org/#concept-urlencoded-serializer */
function encode(text: string, encoding: string): string {
  const bytes = call(Encoding.encodeLegacy, encoding, text.replace(/\r\n?|\n/g, '\r\n'));
  const write = (byte: number) => {
    const character = String.fromCharCode(byte);
    if (/[\w*.-]/.test(character)) return character;
    return character === ' ' ? '+' : `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
  };
  return Array.from(bytes, write).join('');
}

function send(form: Element, submitter: Control | null): void {
  const setting = (name: string) =>
    (submitter && getAttribute(submitter, `form${name}`)) ?? getAttribute(form, name);
  const method = setting('method')?.toLowerCase();
  const encoding = encodingFor(form);
  const entries = entryList(form, submitter, asWritten(encoding));
  if (!form.isConnected) return;
  if (method === 'dialog') {
    const value = submitter && getAttribute(submitter, 'value');
    return ancestorNamed<HTMLDialogElement>(form, 'dialog')?.close(value ?? undefined);
  }
  const url = parseUrl(setting('action') || form.$_document.URL, form.baseURI);
  if (!url) return;
  if (method === 'post') {
    // The app's pages are files, which take no body. The user's browser cannot be given one.
    if (url.origin === APP_ORIGIN) return followFrom(form, url, setting('target'));
    return platform.console.warn(
      'A form cannot be posted to a server. Prevent its submit event and use fetch.',
    );
  }
  const pairs = entries.map(([name, value]) =>
    [name, typeof value === 'string' ? value : value.name].map((text) => encode(text, encoding)),
  );
  url.search = `?${pairs.map((pair) => pair.join('=')).join('&')}`;
  followFrom(form, url, setting('target'));
}

/** With `asks`, the form is validated and the page can prevent it. */
export function submitForm(form: Element, submitter: Control | null, asks: boolean): void {
  let goesOn = !asks;
  if (!form.isConnected || isCollecting(form)) return;
  if (!allows('forms', form.$_document.$_frame?.sandbox)) return;
  if (asks) {
    exclusively(form, () => {
      const controls = controlsOf(form);
      for (const control of controls) {
        control.$_touched = true;
        control.$_changed?.();
      }
      const skips =
        hasAttribute(form, 'novalidate') ||
        (submitter && hasAttribute(submitter, 'formnovalidate'));
      if (!skips && !validate(controls, true)) return;
      goesOn = fire(
        form,
        new (submitEvent())('submit', { bubbles: true, cancelable: true, submitter }),
      );
    });
  }
  if (goesOn && form.isConnected) send(form, submitter);
}

/** What Enter in a field does. */
export function submitImplicitly(field: Element): void {
  const form = formOwner(field);
  if (!form) return;
  const controls = controlsOf(form);
  const button = controls.find(isSubmitButton);
  const fields = controls.filter(
    (each) => each.$_kind.tag === 'input' && (each.$_textField?.() || each.$_hasSegments?.()),
  );
  if (button) simulateClick(button, true);
  else if (fields.length === 1 && fields[0] === field) submitForm(form, null, true);
}

const resetting = new Set<Element>();

export function resetForm(form: Element): void {
  if (resetting.has(form)) return;
  resetting.add(form);
  const goesOn = fire(form, 'reset', { bubbles: true, cancelable: true });
  resetting.delete(form);
  for (const control of goesOn ? controlsOf(form) : []) {
    control.$_touched = false;
    control.$_reset?.();
    control.$_changed?.();
  }
}
