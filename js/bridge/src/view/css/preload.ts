// Links that load a file before it is needed.
// https://html.spec.whatwg.org/multipage/links.html#link-type-preload
import { fire, fromEventLoop } from '../../base/events/dispatch.ts';
import { getAttribute } from '../../dom/attributes.ts';
import type { Element } from '../../dom/element.ts';
import { resolveUrl } from '../../dom/reflect.ts';
import { Media } from '../../host/protocol/index.ts';
import { call, onMessage } from '../../host/services.ts';

const DESTINATIONS = /^(fetch|font|image|script|style|track)$/i;

const links = new Map<number, [link: Element, address: string]>();
let lastTicket = 0;

export function preload(link: Element, relation: string): void {
  const address = getAttribute(link, 'href');
  const lacksUse = relation === 'preload' && !DESTINATIONS.test(getAttribute(link, 'as') ?? '');
  if (!address?.trim() || lacksUse) return;
  links.set(++lastTicket, [link, address]);
  call(Media.preload, resolveUrl(link, address), lastTicket);
}

onMessage('preloaded', ([ticket, loaded]) => {
  const [link, address] = links.get(ticket)!;
  links.delete(ticket);
  if (getAttribute(link, 'href') === address)
    fromEventLoop(() => fire(link, loaded ? 'load' : 'error'));
});
