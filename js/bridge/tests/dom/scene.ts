// A page of markup to act on. The tests' expected values are those that Chromium gives.
import { expect, onTestFinished } from 'vitest';
import { openSessions } from './sessions.ts';

/** Runs in the page, and gives the tests' functions these globals. */
function prepare(markup: string | null) {
  const log: string[] = [];
  const name = (value: any) => value?.id || value?.nodeName || `${value}`;
  Object.assign(globalThis, {
    log,
    $: (selector: string) => document.querySelector(selector),
    /** Logs events of these types with their target and these fields. */
    watch(target: any, types: string, ...fields: string[]) {
      const record = (event: any) =>
        log.push(
          [event.type, name(event.target), ...fields.map((field) => name(event[field]))].join(' '),
        );
      for (const type of types.split(' ')) target.addEventListener(type, record, true);
    },
    thrown(attempt: () => void) {
      try {
        attempt();
        return 'nothing';
      } catch (error: any) {
        return error.name;
      }
    },
    async settle() {
      for (let count = 0; count < 2; count++) await new Promise(requestAnimationFrame);
      await new Promise((resolve) => setTimeout(resolve, 5));
    },
  });
  if (markup === null) return;
  document.body.style.cssText = 'margin: 0; font: 16px/20px monospace';
  document.body.innerHTML = markup;
}

/** With `app`, the path of a bundle, the page is that app's and `markup` is left out. */
export async function scene(markup = '', app?: string) {
  const sessions = await openSessions(app);
  onTestFinished(async () => void (await Promise.all(sessions.map((each) => each.close()))));
  const send = (request: object) => Promise.all(sessions.map((each) => each.send(request)));

  /** Runs a function in the page on each engine, which must agree. */
  async function run(work: (argument?: any) => unknown, argument?: unknown) {
    const [first, ...rest] = await send({
      cmd: 'eval',
      js: `(${work})(${JSON.stringify(argument)})`,
    });
    for (const other of rest) expect(other.value, 'the engines differ').toEqual(first.value);
    return first.value;
  }
  async function act(request: object) {
    await send(request);
    await run(() => settle());
  }
  const centre = (selector: string) =>
    run((selector) => {
      const { x, y, width, height } = $(selector).getBoundingClientRect();
      return { x: Math.round(x + width / 2), y: Math.round(y + height / 2) };
    }, selector);
  const at = async (target: string | object) =>
    typeof target === 'string' ? centre(target) : target;

  await run(prepare, app ? null : markup);
  return {
    run,
    /** Sends a command without waiting for the page to settle. */
    send,
    act,
    /** What has been logged since the last call. */
    log: () => run(() => settle().then(() => log.splice(0))),
    click: async (target: string | object, count = 1, button = 'left') =>
      act({ cmd: 'click', ...(await at(target)), count, button }),
    hover: async (target: string | object) => act({ cmd: 'hover', ...(await at(target)) }),
    wheel: async (target: string, delta: number) =>
      act({ cmd: 'scroll', ...(await at(target)), delta, delta_x: 0 }),
    drag: async (from: string | object, to: string | object) =>
      act({ cmd: 'drag', from: await at(from), to: await at(to), steps: 4 }),
    /** Waits until a function in the page answers true. */
    until: (test: () => unknown) =>
      expect
        .poll(
          () =>
            send({ cmd: 'eval', js: `!!(${test})()` }).then((all) =>
              all.every(({ value }) => value),
            ),
          { timeout: 10_000 },
        )
        .toBe(true),
    type: (text: string) => act({ cmd: 'type', text }),
    async keys(...keys: string[]) {
      for (const key of keys) await act({ cmd: 'key', key });
    },
  };
}
