// Makes the global object the `window`.
import { Document, document } from '../../dom/document.ts';
import {
  accessor,
  defineGlobal,
  expose,
  illegalConstructor,
  lazyGlobal,
} from '../../base/webidl.ts';
import { currentEvent } from '../../base/events/dispatch.ts';
import { EventTarget, holdMessages } from '../../base/events/event-target.ts';
import { setErrorFilter } from '../../base/loop/errors.ts';
import { exposeLazily } from '../../base/globals.ts';
import { navigationPart, windowsPart } from '../lazy-parts.ts';
import { offerError } from '../../web/error-events.ts';
import { settings } from '../../host/host.ts';
import { Page, Ports } from '../../host/protocol/index.ts';
import { call, onMessage } from '../../host/services.ts';
import { frameHooks } from '../frames/hooks.ts';
import { installNamedProperties, windowProperties } from './named-properties.ts';
import { stage } from './unload.ts';

export class Window extends EventTarget {
  constructor() {
    super();
    illegalConstructor();
  }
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
}

function installOtherWindows(): void {
  const own = settings.window!;
  defineGlobal('open', (...args: unknown[]) => windowsPart().open(...args));
  defineGlobal('postMessage', (...args: [unknown]) => windowsPart().postToSelf(...args));
  lazyGlobal('opener', () => own.opener && windowsPart().handleOf(own.opener));
  const rename = (name: unknown) => call(Page.setName, (own.name = `${name}`));
  accessor(globalThis, 'name', () => own.name, rename);
  holdMessages(() => stage === 'active' && call(Ports.start, own.inbox));
  onMessage('portMessage', (port) => port === own.inbox && windowsPart().receive());
}

export function installWindow(): void {
  installNavigation();
  installOtherWindows();
  expose({ Window });
  installNamedProperties();
  Object.setPrototypeOf(Window.prototype, windowProperties);
  Object.setPrototypeOf(globalThis, Window.prototype);
  Object.defineProperty(globalThis, Symbol.toStringTag, { value: 'Window', configurable: true });
  for (const name of ['window', 'top', 'parent', 'frames']) defineGlobal(name, globalThis);
  const values = {
    document,
    frameElement: null,
    closed: false,
    // The standard lets both do nothing.
    focus() {},
    blur() {},
  };
  for (const [name, value] of Object.entries(values)) defineGlobal(name, value);
  const countFrames = () => frameHooks.count?.() ?? 0;
  accessor(Window.prototype, 'length', countFrames, (value) => defineGlobal('length', value));
  accessor(Window.prototype, 'event', currentEvent, (value) => defineGlobal('event', value));
  setErrorFilter(offerError);
}
