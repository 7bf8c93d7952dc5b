// Carries the bridge's calls to the addon.
import type { Session } from '../addon.ts';
import type { Host } from './protocol.ts';

/** Holds a call's numbers, and then the length and the numbers of a short list in reply. */
const numbers = new Float64Array(256);

export function callsOf(session: Session): Pick<Host, 'callWithJson' | 'callWithNumbers'> {
  return {
    callWithJson: (method, text, bytes) => session.callWithJson(method, text, bytes),
    callWithNumbers(method, a, b, c, d) {
      numbers[0] = a;
      numbers[1] = b;
      numbers[2] = c;
      numbers[3] = d;
      const reply = session.callWithNumbers(method, numbers);
      if (reply !== undefined) return reply;
      const list = [];
      for (let at = 1; at <= numbers[0]; at++) list.push(numbers[at]!);
      return list;
    },
  };
}
