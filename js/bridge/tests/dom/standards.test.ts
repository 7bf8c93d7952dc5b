import { EOL } from 'node:os';
import { afterAll, describe, expect, test } from 'vitest';
import { ENGINES, openPage } from '../support/index.ts';

describe.for(ENGINES)('on %s', (engine) => {
  const page = openPage({ engine });
  const run = async (work: () => unknown) => (await page).run(work);
  afterAll(async () => (await page).close());

  test('markup declares shadow roots, except through innerHTML', async () => {
    const found = await run(() => {
      const inner =
        '<template shadowrootmode="open" shadowrootserializable=""><b>in</b></template>';
      const box = document.body.appendChild(document.createElement('div'));
      box.innerHTML = `<p>${inner}</p>`;
      const plain = box.firstElementChild!.shadowRoot;
      box.setHTMLUnsafe(`<p>${inner}out</p><a>${inner}</a>`);
      const [host, link] = box.children as any;
      const root = host.shadowRoot;
      const seen = [
        plain,
        root.firstChild.offsetWidth > 0,
        host.innerHTML,
        host.getHTML({ serializableShadowRoots: true }) === `${inner}out`,
        link.firstChild.shadowRootMode,
        Document.parseHTMLUnsafe(`<p>${inner}`).querySelector('p')!.shadowRoot!.innerHTML,
        host.attachShadow({ mode: 'open' }) === root && root.innerHTML,
      ];
      box.remove();
      return seen;
    });
    expect(found).toEqual([null, true, 'out', true, 'open', '<b>in</b>', '']);
  });

  test('a custom element can refuse a shadow root', async () => {
    const found = await run(() => {
      class Plain extends HTMLElement {
        static disabledFeatures = ['shadow'];
      }
      customElements.define('x-plain', Plain);
      document.body.setHTMLUnsafe('<x-plain><template shadowrootmode=open></template></x-plain>');
      const host = document.body.firstElementChild!;
      try {
        return host.attachShadow({ mode: 'open' }).mode;
      } catch (error: any) {
        return [error.name, host.firstElementChild!.localName];
      }
    });
    expect(found).toEqual(['NotSupportedError', 'template']);
  });

  test('ids are properties of the window, behind its own', async () => {
    const found = await run(() => {
      const named = window as any;
      document.body.innerHTML = '<p id=one></p><i id=two></i><i id=two></i><b id=fetch></b>';
      const template = document.createElement('template');
      template.innerHTML = '<div><u id=copied></u></div>';
      for (let count = 0; count < 3; count++) template.content.firstChild!.cloneNode(true);
      document.body.append(template.content.firstChild!.cloneNode(true));
      const seen = [eval('one').localName, named.two.length, typeof fetch, named.copied.localName];
      named.one.id = 'renamed';
      named.two = 2;
      seen.push(typeof named.one, named.renamed.localName, named.two);
      try {
        eval('neverDeclared');
      } catch (error: any) {
        seen.push(error.name);
      }
      return seen;
    });
    expect(found).toEqual(['p', 2, 'function', 'u', 'undefined', 'p', 2, 'ReferenceError']);
  });

  test('TextDecoder reads legacy encodings', async () => {
    const found = await run(() => {
      const read = (label: string, ...bytes: number[]) =>
        new TextDecoder(label).decode(Uint8Array.from(bytes));
      const stream = new TextDecoder('sjis');
      return [
        read('latin1', 0x80),
        read('iso-8859-16', 0xaa),
        read('x-user-defined', 0x80),
        read('gbk', 0x81, 0x30, 0x81, 0x30),
        read('utf8', 0xc3, 0xa9),
        stream.decode(Uint8Array.of(0x82), { stream: true }) + stream.decode(Uint8Array.of(0xa0)),
      ];
    });
    expect(found).toEqual(['€', 'Ș', '\uf780', '\x80', 'é', 'あ']);
  });

  test('rules are written as CSSOM says, and show their parts', async () => {
    const found = await run(() => {
      document.body.innerHTML = `<style>
        @import 'data:text/css,' layer(base) supports(display: grid) PRINT;
        a>b , [x=y]{ color: red; >i { top: 0 } }
        @media ALL and (MIN-WIDTH:1px),print {}
        @font-face { font-family: Mine; src: url(data:font/woff;base64,AA) }
        @property --gap { syntax: '<length>'; inherits: true; initial-value: 1px }
        @container side (width > 1px) {}
        @scope (.a) to (.b) { > p {} }
        @counter-style stars { system: cyclic; symbols: "*" }
      </style>`;
      const [imported, style, media, face, property, container, scope, counter] =
        document.querySelector<HTMLStyleElement>('body style')!.sheet!.cssRules as any;
      return [
        [imported.layerName, imported.supportsText, imported.media.mediaText],
        style.cssText,
        media.cssText,
        [face.style.fontFamily, face.style.src, face.style.length],
        [property.syntax, property.inherits, property.initialValue],
        [container.containerName, container.containerQuery],
        [scope.start, scope.end, scope.cssRules[0].selectorText],
        [counter.name, counter.system],
      ];
    });
    expect(found).toEqual([
      ['base', 'display: grid', 'print'],
      'a > b, [x="y"] {\n  color: red;\n  & > i { top: 0px; }\n}',
      '@media (min-width: 1px), print {\n}',
      ['Mine', 'url(data:font/woff;base64,AA)', 2],
      ['<length>', true, '1px'],
      ['side', '(width > 1px)'],
      ['.a', '.b', '> p'],
      ['stars', 'cyclic'],
    ]);
  });

  test('changes to media lists take effect', async () => {
    const found = await run(() => {
      const sheets = document.styleSheets;
      const before = sheets.length;
      document.body.innerHTML = '<style>@media print { p { order: 1 } }</style><style></style><p>';
      const order = () => getComputedStyle(document.querySelector('p')!).order;
      const { sheet } = document.querySelector<HTMLStyleElement>('body style')!;
      const seen: unknown[] = [sheets.length - before, order()];
      (sheet!.cssRules[0] as CSSMediaRule).media.appendMedium('screen');
      seen.push(order());
      const made = new CSSStyleSheet({ media: 'print' });
      made.replaceSync('p { order: 2 }');
      document.adoptedStyleSheets = [made];
      seen.push(order());
      made.media.deleteMedium('print');
      seen.push(order());
      document.adoptedStyleSheets = [];
      try {
        sheet!.insertRule('@import "a.css";', 1);
      } catch (error: any) {
        seen.push(error.name);
      }
      return seen;
    });
    expect(found).toEqual([1, '0', '1', '1', '2', 'HierarchyRequestError']);
  });

  test('XML documents have their class, type and title', async () => {
    const found = await run(() => {
      const { implementation } = document;
      const svg = implementation.createDocument('http://www.w3.org/2000/svg', 'svg');
      const other = implementation.createDocument('urn:x', 'root');
      const xhtml = implementation.createDocument('http://www.w3.org/1999/xhtml', 'html');
      svg.title = other.title = 'Named';
      return [
        [svg instanceof XMLDocument, new Document() instanceof XMLDocument, svg.contentType],
        [svg.documentElement.firstElementChild!.namespaceURI, svg.title, other.title],
        xhtml.createElement('p') instanceof HTMLParagraphElement,
        svg.implementation.createDocumentType('a', '', '').ownerDocument === svg,
      ];
    });
    const inSvg = ['http://www.w3.org/2000/svg', 'Named', ''];
    expect(found).toEqual([[true, false, 'image/svg+xml'], inSvg, true, true]);
  });

  test('labels, objects, collections and custom elements follow HTML', async () => {
    const found = await run(() => {
      document.body.innerHTML = '<form id=f><label><input></label><object></object></form>';
      document.querySelector('label')!.focus();
      const changes: unknown[] = [];
      class Watcher extends HTMLElement {
        static observedAttributes = ['kind'];
        attributeChangedCallback(...args: unknown[]) {
          changes.push(args);
        }
      }
      customElements.define('x-watcher', Watcher);
      new Watcher().setAttributeNS('urn:x', 'x:kind', 'a');
      const { activeElement, forms } = document;
      const owner = document.querySelector('object')!.form!.id;
      return [activeElement!.localName, owner, Reflect.deleteProperty(forms, 0), changes];
    });
    expect(found).toEqual(['input', 'f', false, [['kind', null, 'a', 'urn:x']]]);
  });

  test('requests, responses and files refuse what the standards refuse', async () => {
    const found = await run(() =>
      [
        () => new Request('/', { mode: 'navigate' }),
        () => new Request('/', { credentials: 'yes' as never }),
        () => new Request('/', { mode: 'no-cors', method: 'PUT' }),
        () => new Request('/', { cache: 'only-if-cached' }),
        () => Object.assign(new Request('/'), { method: 'POST' }),
        () => new Response('', { statusText: '\n' }),
        () => Response.error().headers.set('a', 'b'),
        () => new (File as any)([]),
      ].map((make) => {
        try {
          return make();
        } catch (error: any) {
          return error.name;
        }
      }),
    );
    expect(found).toEqual(Array(8).fill('TypeError'));
  });

  test('a FileReader reports no progress on nothing, and can be aborted between events', async () => {
    const found = await run(async () => {
      const read = (text: string, abortsAt?: string) =>
        new Promise((resolve) => {
          const [reader, events] = [new FileReader(), [] as string[]];
          for (const type of ['loadstart', 'progress', 'load', 'abort'])
            reader.addEventListener(
              type,
              () => events.push(type) && type === abortsAt && reader.abort(),
            );
          reader.onloadend = () => setTimeout(() => resolve(events.join()));
          reader.readAsText(new Blob([text]));
        });
      return [await read(''), await read('a', 'progress')];
    });
    expect(found).toEqual(['loadstart,load', 'loadstart,progress,abort']);
  });

  test('forms and images are properties of the document, and hide none of its own', async () => {
    const found = await run(() => {
      const box = document.body.appendChild(document.createElement('div'));
      box.innerHTML = '<form name=login></form><img name=twice><img name=twice><img name=body>';
      const named = document as any;
      const seen = [
        named.login.localName,
        (window as any).login === named.login,
        named.twice.length,
      ];
      seen.push(document.body.localName, Object.getOwnPropertyNames(box.children).at(-1));
      box.remove();
      return [...seen, 'login' in document];
    });
    expect(found).toEqual(['form', true, 2, 'body', 'body', false]);
  });

  test('an iterator steps aside when its node is removed', async () => {
    const found = await run(() => {
      const box = document.createElement('div');
      box.innerHTML = '<a></a><b></b><i></i>';
      const iterator = document.createNodeIterator(box);
      for (let step = 0; step < 3; step++) iterator.nextNode();
      (iterator.previousNode() as Element).remove();
      return [iterator.referenceNode.nodeName, iterator.pointerBeforeReferenceNode, `${iterator}`];
    });
    expect(found).toEqual(['I', true, '[object NodeIterator]']);
  });

  test('XML keeps its doctype, instructions and CDATA, and old markup is quirky', async () => {
    const found = await run(() => {
      const parse = (text: string, type: any) => new DOMParser().parseFromString(text, type);
      const xml = parse(
        '<!DOCTYPE a SYSTEM "s"><?go on?><a xmlns:p="u"><![CDATA[<]]></a>',
        'text/xml',
      );
      xml.documentElement.insertAdjacentHTML('beforeend', '<p:B/>');
      return [
        new XMLSerializer().serializeToString(xml),
        xml.documentElement.lastElementChild!.namespaceURI,
        ['<p>', '<!doctype html>'].map((text) => parse(text, 'text/html').compatMode),
      ];
    });
    expect(found).toEqual([
      '<!DOCTYPE a SYSTEM "s"><?go on?><a xmlns:p="u"><![CDATA[<]]><p:B/></a>',
      'u',
      ['BackCompat', 'CSS1Compat'],
    ]);
  });

  test('CDATA from an XML file is text once it is in the page', async () => {
    const found = await run(() => {
      const markup =
        '<svg xmlns="http://www.w3.org/2000/svg"><style><![CDATA[svg { width: 7px }]]></style></svg>';
      const svg = new DOMParser().parseFromString(markup, 'image/svg+xml').documentElement;
      const widths = [0, 1, 2, 3].map((round) => {
        const shown = round < 3 ? (svg.cloneNode(true) as Element) : svg;
        const { width } = document.body.appendChild(shown).getBoundingClientRect();
        shown.remove();
        return width;
      });
      return widths;
    });
    expect(found).toEqual([7, 7, 7, 7]);
  });

  test('numbers and keywords reflect by their types', async () => {
    const found = await run(() => {
      const box = document.createElement('table');
      box.innerHTML =
        '<td colspan=5000 rowspan=0><img crossorigin><textarea rows=0></textarea><input type=color value=teal>';
      const [td, img, area, input] = box.querySelectorAll('td, td *') as any;
      return [td.colSpan, td.rowSpan, img.crossOrigin, area.rows, input.value];
    });
    expect(found).toEqual([1000, 0, 'anonymous', 2, '#008080']);
  });

  test('a body is used once it has been read from, and a fetched response is sealed', async () => {
    const found = await run(async () => {
      const fails = (work: () => unknown) =>
        Promise.resolve()
          .then(work)
          .then(
            () => false,
            () => true,
          );
      const response = new Response('text');
      const reader = response.body!.getReader({ mode: 'byob' });
      const whenLocked = response.bodyUsed;
      const { value } = await reader.read(new Uint8Array(2));
      reader.releaseLock();
      const fetched = await fetch('data:,a');
      const plain = new Request('/', { mode: 'no-cors', headers: { accept: 'a', other: 'b' } });
      return [
        [whenLocked, value!.length, response.bodyUsed, await fails(() => response.text())],
        [
          await fails(() => fetched.headers.set('a', 'b')),
          await fails(() => new Request('http://a:b@c/')),
        ],
        [...plain.headers.keys()],
      ];
    });
    expect(found).toEqual([[false, 2, true, true], [true, true], ['accept']]);
  });

  test("a table's caption, head and foot can be set and deleted", async () => {
    const found = await run(() => {
      const make = (tag: string): any => document.createElement(tag);
      const table = make('table');
      const parts = () => [...table.children].map((each) => each.localName + each.id).join(' ');
      table.innerHTML = '<caption id=1></caption><colgroup></colgroup><tbody></tbody>';
      Object.assign(table, {
        tFoot: make('tfoot'),
        tHead: make('thead'),
        caption: make('caption'),
      });
      const seen = [parts()];
      for (const wrong of ['tbody', 'div']) {
        try {
          table.tHead = make(wrong);
        } catch (error: any) {
          seen.push(error.name);
        }
      }
      table.deleteCaption();
      table.deleteTHead();
      table.tFoot = null;
      return [...seen, parts()];
    });
    expect(found).toEqual([
      'caption colgroup thead tbody tfoot',
      'HierarchyRequestError',
      'TypeError',
      'colgroup tbody',
    ]);
  });

  test('a node that is assigned to another slot leaves the first', async () => {
    const found = await run(() => {
      const host = document.body.appendChild(document.createElement('div'));
      const root = host.attachShadow({ mode: 'open', slotAssignment: 'manual' });
      root.innerHTML = '<slot></slot><slot></slot>';
      host.innerHTML = '<b></b><i></i>';
      const slots = [...root.children] as HTMLSlotElement[];
      slots[0]!.assign(...host.children);
      slots[1]!.assign(host.children[0]!);
      const seen = slots.map((slot) => slot.assignedElements().map((each) => each.localName));
      host.remove();
      return seen;
    });
    expect(found).toEqual([['i'], ['b']]);
  });

  test("a blob can take the system's line endings", async () => {
    const found = await run(() =>
      Promise.all([
        new Blob(['a\rb\r\nc\n'], { endings: 'native' }).text(),
        new Blob(['a\rb']).text(),
      ]),
    );
    expect(found).toEqual([['a', 'b', 'c', ''].join(EOL), 'a\rb']);
  });

  test('an encoding stream writes any chunk as text', async () => {
    const found = await run(async () => {
      const stream = new TextEncoderStream();
      const writer = stream.writable.getWriter();
      for (const chunk of [undefined, null, '\ud83d', '\ude00', '\ud83d'])
        void writer.write(chunk as any);
      void writer.close();
      return new Response(stream.readable).text();
    });
    expect(found).toBe('undefinednull\u{1f600}\ufffd');
  });

  test("a range's contents are copied in tree order", async () => {
    const found = await run(() => {
      const made: string[] = [];
      customElements.define(
        'in-order',
        class extends HTMLElement {
          constructor() {
            super();
            made.push(this.id);
          }
        },
      );
      const box = document.createElement('div');
      box.innerHTML = '<in-order id=outer><in-order id=inner>text</in-order></in-order>';
      const range = new Range();
      range.selectNodeContents(box);
      range.setStart(box.querySelector('#inner')!.firstChild!, 1);
      made.length = 0;
      range.cloneContents();
      return made;
    });
    expect(found).toEqual(['outer', 'inner']);
  });
});
