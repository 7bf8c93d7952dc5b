import { afterAll, describe, expect, test } from 'vitest';
import { ENGINES, openPage } from '../support/index.ts';

describe.for(ENGINES)('on %s', (engine) => {
  const page = openPage({ engine });
  const run = async (work: () => unknown) => (await page).run(work);
  afterAll(async () => (await page).close());

  test('slotchange follows mutation records, and reaches a slot that has gone', async () => {
    const found = await run(async () => {
      const host = document.createElement('div');
      const slot = document.createElement('slot');
      host.attachShadow({ mode: 'open', slotAssignment: 'manual' }).append(slot);
      const heard: string[] = [];
      slot.addEventListener('slotchange', () => heard.push('slot'));
      const observer = new MutationObserver(() => heard.push('records'));
      observer.observe(host, { attributes: true });
      slot.assign(host.appendChild(document.createElement('b')));
      host.title = 'changed';
      await Promise.resolve();
      slot.remove();
      await Promise.resolve();
      observer.disconnect();
      return heard;
    });
    expect(found).toEqual(['records', 'slot', 'slot']);
  });

  test("the element at a point of slotted text is the text's parent", async () => {
    const found = await run(() => {
      document.body.setHTMLUnsafe('<p><template shadowrootmode=open><slot></template>text</p>');
      const host = document.querySelector('p')!;
      const { x, y } = host.getBoundingClientRect();
      return host.shadowRoot!.elementFromPoint(x + 4, y + 8)!.localName;
    });
    expect(found).toBe('p');
  });

  test('a selection between two trees collapses to its later end', async () => {
    const found = await run(() => {
      document.body.innerHTML = '<p></p><b></b>';
      const [host, later] = document.body.children as any;
      getSelection()!.setBaseAndExtent(later, 0, host.attachShadow({ mode: 'open' }), 0);
      const { anchorNode, isCollapsed } = getSelection()!;
      getSelection()!.empty();
      return [anchorNode === later, isCollapsed];
    });
    expect(found).toEqual([true, true]);
  });

  test('highlights at a point come topmost first, and from shadow trees only if named', async () => {
    const found = await run(() => {
      document.body.setHTMLUnsafe('<p><template shadowrootmode=open>text</template></p>');
      const root = document.querySelector('p')!.shadowRoot as any;
      const range = new Range();
      range.selectNodeContents(root.firstChild);
      const registry = CSS.highlights as any;
      for (const priority of [1, 2])
        registry.set(`h${priority}`, Object.assign(new Highlight(range), { priority }));
      const { x, y } = range.getBoundingClientRect();
      const at = (left: number, shadowRoots: unknown[]) =>
        registry
          .highlightsFromPoint(left, y + 4, { shadowRoots })
          .map((hit: any) => hit.highlight.priority);
      const hits = [at(x + 2, [root]), at(x + 2, []), at(x + 300, [root])];
      registry.clear();
      return [hits, root.getSelection() === getSelection()];
    });
    expect(found).toEqual([[[2, 1], [], []], true]);
  });

  test('a list follows options inside other elements, but not inside a nested group', async () => {
    const found = await run(() => {
      const make = (tag: string, parent: Node) => parent.appendChild(document.createElement(tag));
      const select = make('select', document.body) as HTMLSelectElement;
      const wrapper = make('div', select);
      const lengths = [select.length];
      make('option', make('optgroup', make('optgroup', select)));
      lengths.push(select.length);
      const option = make('option', wrapper);
      lengths.push(select.length);
      option.remove();
      return [...lengths, select.length];
    });
    expect(found).toEqual([0, 0, 1, 0]);
  });

  test('labels are live, and take clicks on a link without an address', async () => {
    const found = await run(() => {
      document.body.innerHTML =
        '<label><input type=checkbox><a>text</a></label><input type=hidden>';
      const [box, hidden] = document.querySelectorAll('input') as any;
      const { labels } = box;
      document.querySelector('a')!.click();
      const before = labels.length;
      document.querySelector('label')!.htmlFor = 'none';
      return [box.checked, before, labels.length, hidden.labels];
    });
    expect(found).toEqual([true, 1, 0, null]);
  });

  test('the copy of a form has the same radio button checked', async () => {
    const found = await run(() => {
      document.body.innerHTML = '<form><input type=radio name=a><input type=radio name=a checked>';
      document.querySelector('input')!.checked = true;
      const copy = document.forms[0]!.cloneNode(true) as Element;
      return [...copy.querySelectorAll('input')].map((each) => each.checked);
    });
    expect(found).toEqual([true, false]);
  });

  test('a radio button without a name misses no value, and Braille labels reflect', async () => {
    const found = await run(() => {
      const input = document.createElement('input');
      Object.assign(input, { type: 'radio', required: true, ariaBrailleLabel: 'dots' });
      const unnamed = input.validity.valueMissing;
      input.name = 'choice';
      return [unnamed, input.validity.valueMissing, input.getAttribute('aria-braillelabel')];
    });
    expect(found).toEqual([false, true, 'dots']);
  });

  test('createEvent refuses touch events, and a static range an attribute', async () => {
    const found = await run(() => {
      const node = document.createAttribute('a');
      const ends = { startContainer: node, startOffset: 0, endContainer: node, endOffset: 0 };
      return [() => document.createEvent('TouchEvent'), () => new StaticRange(ends)].map((make) => {
        try {
          return make();
        } catch (error: any) {
          return error.name;
        }
      });
    });
    expect(found).toEqual(['NotSupportedError', 'InvalidNodeTypeError']);
  });

  test('autocomplete reads as empty unless it is well formed', async () => {
    const found = await run(() => {
      const input = document.createElement('input');
      const given = [' OFF ', 'section-a Billing\twork tel webauthn', 'work name', 'nope'];
      return given.map((value) => Object.assign(input, { autocomplete: value }).autocomplete);
    });
    expect(found).toEqual(['off', 'section-a billing work tel webauthn', '', '']);
  });

  test('a form is not submitted from its own formdata event', async () => {
    const found = await run(() => {
      const form = document.body.appendChild(document.createElement('form'));
      const heard: string[] = [];
      form.addEventListener('submit', () => heard.push('submit'));
      form.addEventListener('formdata', () => (form.requestSubmit(), heard.push('formdata')));
      new FormData(form);
      return heard;
    });
    expect(found).toEqual(['formdata']);
  });

  test("a form's elements gain a custom control when it is defined", async () => {
    const found = await run(() => {
      document.body.innerHTML = '<form><late-control></late-control></form>';
      const { elements } = document.forms[0]!;
      const before = elements.length;
      class Late extends HTMLElement {
        static formAssociated = true;
      }
      customElements.define('late-control', Late);
      return [before, elements.length];
    });
    expect(found).toEqual([0, 1]);
  });

  test('a nonce stays out of the attribute, and a malformed query matches nothing', async () => {
    const found = await run(() => {
      const style = Object.assign(document.createElement('style'), { nonce: 'secret' });
      const set = [style.nonce, style.getAttribute('nonce')];
      style.setAttribute('nonce', 'open');
      return [set, style.nonce, matchMedia('::').media, Reflect.set(screen, 'width', 0)];
    });
    expect(found).toEqual([['secret', null], 'open', 'not all', false]);
  });

  test('measures take in whole surrogate pairs and zoom, and text leaves out skipped content', async () => {
    const found = await run(() => {
      document.body.innerHTML =
        '<img style="zoom:2;display:block;width:5px;height:5px"><p>\u{1d400}</p>' +
        '<div>a<div style="content-visibility:hidden">b</div></div>';
      const [image, paragraph, box] = document.body.children as any;
      const range = new Range();
      range.selectNodeContents(paragraph.firstChild);
      const whole = range.getBoundingClientRect().width;
      range.setStart(paragraph.firstChild, 1);
      image.style.marginLeft = '10px';
      const isWhole = range.getBoundingClientRect().width === whole;
      return [isWhole, image.x - document.body.getBoundingClientRect().x, box.innerText];
    });
    expect(found).toEqual([true, 20, 'a']);
  });
});
