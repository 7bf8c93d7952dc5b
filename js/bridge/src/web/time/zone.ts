// A time zone's offsets from UTC, which the engine gives one stretch of time at a time.
import { Locale, type ZoneSpan } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';

const DAY = 86_400_000;
const MOST_SPANS = 1000;

export class Zone {
  /** In order of time. */
  #spans: ZoneSpan[] = [];
  #last?: ZoneSpan;

  /** With no name it is the system's. */
  constructor(private readonly name?: string) {}

  static fixed(offset: number): Zone {
    const zone = new Zone();
    zone.#last = { start: -Infinity, end: Infinity, offset, isDaylight: false };
    return zone;
  }

  spanAt(time: number): ZoneSpan {
    const last = this.#last;
    if (last && time >= last.start && time < last.end) return last;
    if (this.#spans.length === MOST_SPANS) this.#spans = [];
    const spans = this.#spans;
    let low = 0;
    for (let high = spans.length; low < high;) {
      const middle = (low + high) >> 1;
      if (spans[middle]!.end <= time) low = middle + 1;
      else high = middle;
    }
    if (!(spans[low] && spans[low]!.start <= time))
      spans.splice(low, 0, call(Locale.span, this.name ?? null, time));
    return (this.#last = spans[low]!);
  }

  /**
   * The time at which the zone's clocks show this. Where they skip it or show it twice, the offset
   * from before the change counts: https://tc39.es/ecma262/#sec-utc-t
   */
  timeOf(wall: number): number {
    let span = this.spanAt(wall - DAY);
    while (wall - span.offset >= span.end) {
      const next = this.spanAt(span.end);
      if (wall - next.offset < next.start) break;
      span = next;
    }
    return wall - span.offset;
  }
}

export const systemZone = new Zone();
