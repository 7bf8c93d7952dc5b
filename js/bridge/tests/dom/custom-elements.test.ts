import { afterAll, describe, expect, test } from 'vitest';
import { ENGINES, openPage } from '../support/index.ts';

declare const define: (name: string, registry?: CustomElementRegistry) => string[];

const SCRIPT = `window.define = (name, registry = customElements) => {
  const log = [];
  class Logging extends HTMLElement {
    constructor() { super(); log.push(this.id + ' made in ' + this.parentNode?.localName); }
  }
  for (const event of ['connected', 'disconnected', 'adopted'])
    Logging.prototype[event + 'Callback'] = function () { log.push(this.id + ' ' + event); };
  registry.define(name, Logging);
  return log;
};`;

describe.for(ENGINES)('on %s', (engine) => {
  const page = openPage({ engine, script: SCRIPT });
  const run = async (work: () => unknown) => (await page).run(work);
  afterAll(async () => (await page).close());

  test('callbacks wait until the change is complete, and follow an element between documents', async () => {
    const found = await run(() => {
      const log = define('x-log');
      const box = document.body.appendChild(document.createElement('div'));
      box.innerHTML = '<x-log id=a></x-log><x-log id=b></x-log>';
      const other = document.implementation.createHTMLDocument();
      other.body.append(box.firstChild!);
      other.body.replaceChildren();
      box.moveBefore(box.firstChild!, null);
      return log;
    });
    expect(found).toEqual([
      ...['a made in div', 'a connected', 'b made in div', 'b connected'],
      ...['a disconnected', 'a adopted', 'a connected', 'a disconnected'],
      ...['b disconnected', 'b connected'],
    ]);
  });

  test('a scoped registry defines a name for its own trees only', async () => {
    const found = await run(() => {
      const registry = new CustomElementRegistry();
      const [outer, inner] = [define('x-both'), define('x-both', registry)];
      const host = document.body.appendChild(document.createElement('div'));
      const root = host.attachShadow({ mode: 'open', customElementRegistry: registry } as any);
      root.innerHTML = '<p><x-both id=in></x-both>';
      const copy = root.firstChild!.cloneNode(true).firstChild as any;
      return [outer, inner.slice(0, 2), copy.customElementRegistry === registry];
    });
    expect(found).toEqual([[], ['in made in p', 'in connected'], true]);
  });

  test("a frame's document has a registry of its own", async () => {
    const found = await run(() => {
      const frame = document.body.appendChild(document.createElement('iframe'));
      const log = define('x-framed', frame.contentWindow!.customElements);
      frame.contentDocument!.body.innerHTML = '<x-framed id=f></x-framed>';
      return [log, customElements.get('x-framed') ?? null];
    });
    expect(found).toEqual([['f made in body', 'f connected'], null]);
  });

  test('`is` is kept apart from the attributes, and a bad constructor fails its element', async () => {
    const found = await run(() => {
      class Fancy extends HTMLButtonElement {}
      customElements.define('x-fancy', Fancy, { extends: 'button' });
      const button = document.createElement('button', { is: 'x-fancy' });
      customElements.define(
        'x-bad',
        class extends HTMLElement {
          constructor() {
            super();
            this.id = 'too-early';
          }
        },
      );
      let error;
      addEventListener('error', (event) => ((error = event.error.name), event.preventDefault()));
      const bad = document.createElement('x-bad');
      return [
        [button.hasAttribute('is'), button.outerHTML, button.cloneNode() instanceof Fancy],
        [error, bad instanceof HTMLUnknownElement, bad.matches(':defined')],
      ];
    });
    expect(found).toEqual([
      [false, '<button is="x-fancy"></button>', true],
      ['NotSupportedError', true, false],
    ]);
  });
});
