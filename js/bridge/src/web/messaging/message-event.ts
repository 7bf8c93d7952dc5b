// The event that carries a message.
import { Event, type EventInit } from '../../base/events/event.ts';

export interface MessageInit extends EventInit {
  data?: unknown;
  origin?: string;
  lastEventId?: string;
  source?: unknown;
  ports?: unknown[];
}

export class MessageEvent extends Event {
  declare readonly data: unknown;

  constructor(type: string, init: MessageInit = {}) {
    super(type, init);
    const { origin = '', lastEventId = '', source = null, ports = [] } = init;
    const data = init.data === undefined ? null : init.data;
    Object.assign(this, { data, origin, lastEventId, source, ports: Object.freeze([...ports]) });
  }
}
