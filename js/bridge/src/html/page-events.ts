// The events of pages, forms and elements that only carry a few fields.
import type { Element } from '../dom/element.ts';
import { defineEvent } from '../base/events/define-event.ts';
import { Event } from '../base/events/event.ts';
import { lazyGlobal, named, once } from '../base/webidl.ts';

const nothing = null as unknown;
const noElement = null as Element | null;

export const clipboardEvent = defineEvent('ClipboardEvent', { clipboardData: nothing });
export const commandEvent = defineEvent('CommandEvent', { command: '', source: noElement });
export const formDataEvent = defineEvent('FormDataEvent', { formData: nothing });
export const hashChangeEvent = defineEvent('HashChangeEvent', { oldURL: '', newURL: '' });
export const pageTransitionEvent = defineEvent('PageTransitionEvent', { persisted: false });
export const popStateEvent = defineEvent('PopStateEvent', { state: nothing });
export const submitEvent = defineEvent('SubmitEvent', { submitter: noElement });
export const toggleEvent = defineEvent('ToggleEvent', {
  oldState: '',
  newState: '',
  source: noElement,
});

export const storageEvent = defineEvent('StorageEvent', {
  key: nothing,
  oldValue: nothing,
  newValue: nothing,
  url: '',
  storageArea: nothing,
});

export const beforeUnloadEvent = once(() => {
  class BeforeUnloadEvent extends Event {
    #returnValue = '';

    override get returnValue(): string {
      return this.#returnValue;
    }

    override set returnValue(value: unknown) {
      this.#returnValue = `${value}`;
    }
  }
  return named('BeforeUnloadEvent', BeforeUnloadEvent);
});
lazyGlobal('BeforeUnloadEvent', beforeUnloadEvent);
