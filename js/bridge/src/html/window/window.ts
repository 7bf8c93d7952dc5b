// Makes the global object the `window`, and tells it of uncaught errors.
import { Document, document } from '../../dom/document.ts';
import { parseUrl } from '../../web/address.ts';
import {
  accessor,
  defineGlobal,
  expose,
  illegalConstructor,
  lazyGlobal,
} from '../../base/webidl.ts';
import { currentEvent, fire } from '../../base/events/dispatch.ts';
import { EventTarget, windowTarget } from '../../base/events/event-target.ts';
import { ErrorEvent } from '../../base/events/event.ts';
import { reportError, setErrorFilter } from '../../base/loop/errors.ts';
import { exposeLazily } from '../../base/globals.ts';
import { navigationPart } from '../lazy-parts.ts';

export class Window extends EventTarget {
  constructor() {
    super();
    illegalConstructor();
  }
}

function describe(error: unknown): string {
  try {
    return `Uncaught ${String(error)}`;
  } catch {
    return 'Uncaught exception';
  }
}

/** Returns whether a listener took the error upon itself. */
function offerError(error: unknown): boolean {
  if (!windowTarget.$_listeners?.has('error')) return false;
  const stack = error instanceof Error ? `${error.stack}` : '';
  const [, filename, line = 0, column = 0] = /([^\s(]+):(\d+):(\d+)\)?$/m.exec(stack) ?? [];
  const place = { filename, lineno: +line, colno: +column };
  const init = { cancelable: true, message: describe(error), error, ...place };
  return !fire(windowTarget, new ErrorEvent('error', init));
}

function installNavigation(): void {
  const location = () => navigationPart().location;
  const assign = (address: string) => location().assign(address);
  const ofDocument = function (this: Document) {
    return this === document ? location() : null;
  };
  accessor(globalThis, 'location', location, assign);
  accessor(Document.prototype, 'location', ofDocument, assign);
  exposeLazily(navigationPart, 'History Location history');
  lazyGlobal('origin', () => parseUrl(document.$_url)!.origin);
  defineGlobal('open', (address?: string) => {
    if (address) assign(address);
    return null;
  });
}

export function installWindow(): void {
  installNavigation();
  expose({ Window });
  Object.setPrototypeOf(globalThis, Window.prototype);
  Object.defineProperty(globalThis, Symbol.toStringTag, { value: 'Window', configurable: true });
  for (const name of ['window', 'self', 'top', 'parent', 'frames']) defineGlobal(name, globalThis);
  const values = {
    document,
    reportError,
    frameElement: null,
    opener: null,
    closed: false,
    name: '',
    isSecureContext: true,
    length: 0,
    // The standard lets both do nothing.
    focus() {},
    blur() {},
  };
  for (const [name, value] of Object.entries(values)) defineGlobal(name, value);
  accessor(Window.prototype, 'event', currentEvent, (value) => defineGlobal('event', value));
  setErrorFilter(offerError);
}
