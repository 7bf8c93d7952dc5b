import { expect, test } from 'vitest';
import { scene } from './scene.ts';

test('each tag has its class', async () => {
  const page = await scene();
  const names = await page.run(() =>
    'div h3 td tbody a q section summary input select x-y blink'.split(' ').map((tag) => {
      const element = document.createElement(tag);
      return `${element.constructor.name} ${element instanceof window[element.constructor.name]}`;
    }),
  );
  expect(names).toMatchInlineSnapshot(`
    [
      "HTMLDivElement true",
      "HTMLHeadingElement true",
      "HTMLTableCellElement true",
      "HTMLTableSectionElement true",
      "HTMLAnchorElement true",
      "HTMLQuoteElement true",
      "HTMLElement true",
      "HTMLElement true",
      "HTMLInputElement true",
      "HTMLSelectElement true",
      "HTMLElement true",
      "HTMLUnknownElement true",
    ]
  `);
});

test('misuse throws what a browser throws', async () => {
  const page = await scene('<p id=a><b></b></p>');
  const errors = await page.run(() =>
    [
      () => $('b').append($('p')),
      () => $('b').removeChild($('p')),
      () => document.append(document.createElement('p')),
      () => document.createElement('a b'),
      () => $('p').setAttribute('a b', ''),
      () => $('p').classList.add(''),
      () => $('p').matches('p:contains(x)'),
      () => $('b').attachShadow({ mode: 'open' }),
      () => new HTMLDivElement(),
      () => ($('p').dataset['a-b'] = 1),
      () => $('p').setPointerCapture(99),
    ].map(thrown),
  );
  expect(errors).toMatchInlineSnapshot(`
    [
      "HierarchyRequestError",
      "NotFoundError",
      "HierarchyRequestError",
      "InvalidCharacterError",
      "InvalidCharacterError",
      "SyntaxError",
      "SyntaxError",
      "NotSupportedError",
      "TypeError",
      "SyntaxError",
      "NotFoundError",
    ]
  `);
});

test('markup is parsed and written back', async () => {
  const page = await scene();
  const written = await page.run(() =>
    [
      '<p>a<p>b &amp; &nbsp;<!--c-->',
      '<table><tr><td>1<td>2</table>',
      '<b><i>x</b>y</i>',
      '<svg viewbox="0 0 1 1"><foreignobject><br></foreignobject><use xlink:href="#a"/></svg>',
      '<template><tr><td>t</template><textarea><b></textarea>',
    ].map(
      (innerHTML) =>
        Object.assign(document.createElement('div'), { innerHTML }).cloneNode(true).innerHTML,
    ),
  );
  expect(written).toMatchInlineSnapshot(`
    [
      "<p>a</p><p>b &amp; &nbsp;<!--c--></p>",
      "<table><tbody><tr><td>1</td><td>2</td></tr></tbody></table>",
      "<b><i>x</i></b><i>y</i>",
      "<svg viewBox="0 0 1 1"><foreignObject><br></foreignObject><use xlink:href="#a"></use></svg>",
      "<template><tr><td>t</td></tr></template><textarea>&lt;b&gt;</textarea>",
    ]
  `);
});

test('copies of a template that are changed before they connect show their changes', async () => {
  const page = await scene(
    '<main></main><template><p style="height:10px;margin:0"><i>a</i><!----><b></b></p></template>',
  );
  const result = await page.run(() => {
    for (let index = 0; index < 4; index++) {
      const copy = document.importNode($('template').content.firstChild, true);
      copy.style.height = `${index * 10}px`;
      if (index === 2) copy.firstChild.remove();
      if (index === 3) copy.lastChild.append('new');
      $('main').append(copy);
    }
    return [$('main').innerText, $('main').offsetHeight];
  });
  expect(result).toMatchInlineSnapshot(`
    [
      "a

    a

    anew",
      60,
    ]
  `);
});

test('properties reflect attributes', async () => {
  const page = await scene(
    '<a href="https://example.org:8080/a?b#c" data-user-id=7 tabindex=x></a><table><tr><td colspan=2><td></table>',
  );
  const result = await page.run(() => {
    const link = $('a');
    link.hash = 'd';
    link.ariaExpanded = 'true';
    link.dataset.newKey = 1;
    delete link.dataset.userId;
    link.relList.add('noopener');
    $('table').insertRow().insertCell().textContent = 'x';
    return [
      link.outerHTML,
      link.host,
      link.tabIndex,
      { ...link.dataset },
      $('td').colSpan,
      $('table').rows.length,
      $('td + td').cellIndex,
    ];
  });
  expect(result).toMatchInlineSnapshot(`
    [
      "<a href="https://example.org:8080/a?b#d" tabindex="x" aria-expanded="true" data-new-key="1" rel="noopener"></a>",
      "example.org:8080",
      0,
      {
        "newKey": "1",
      },
      2,
      2,
      1,
    ]
  `);
});

test('innerText is the text as it is shown', async () => {
  const page = await scene(
    '<main> a  <b>b </b> c<br> d<p>e</p><p hidden>no</p><pre>f  g\nh</pre><i style="text-transform:uppercase">i</i><table><tr><td>1<td>2<tr><td>3<td>4</table></main>',
  );
  expect(await page.run(() => $('main').innerText)).toMatchInlineSnapshot(`
    "a b c
    d

    e

    f  g
    h
    I
    1	2
    3	4"
  `);
});

test('walkers and iterators follow their filters', async () => {
  const page = await scene(
    '<main><p id=a><i id=b></i></p><div id=skip><i id=c></i></div><div id=reject><i id=d></i></div><p id=e></p></main>',
  );
  const result = await page.run(() => {
    const filter = ({ id }) => (id === 'skip' ? 3 : id === 'reject' ? 2 : 1);
    const all = (next, ids = []) => {
      for (let node; (node = next());) ids.push(node.id);
      return `${ids}`;
    };
    const walker = document.createTreeWalker($('main'), NodeFilter.SHOW_ELEMENT, filter);
    const orders = [
      all(() => walker.nextNode()),
      all(() => walker.previousNode()),
      walker.firstChild().id,
      all(() => walker.nextSibling()),
    ];
    const iterator = document.createNodeIterator($('main'), NodeFilter.SHOW_ELEMENT);
    const removing = () => {
      const node = iterator.nextNode();
      if (node?.localName === 'div') node.remove();
      return node;
    };
    return [...orders, all(removing)];
  });
  expect(result).toMatchInlineSnapshot(`
    [
      "a,b,c,e",
      "c,b,a,",
      "a",
      "c,e",
      ",a,b,skip,reject,e",
    ]
  `);
});

test('DOMParser reads HTML and XML, and XMLSerializer writes it', async () => {
  const page = await scene();
  const result = await page.run(() => {
    const parse = (text, type) => new DOMParser().parseFromString(text, type);
    const html = parse('<title> A  b </title><p>x<script>window.ran = 1</script>', 'text/html');
    const svg = parse(
      '<svg xmlns="http://www.w3.org/2000/svg"><linearGradient id="a&amp;"/>t</svg>',
      'image/svg+xml',
    );
    document.body.append(html.body.firstChild);
    return [
      html.title,
      'ran' in window,
      svg.documentElement instanceof SVGElement,
      new XMLSerializer().serializeToString(svg),
      !!parse('<a><b></a>', 'text/xml').querySelector('parsererror'),
    ];
  });
  expect(result).toMatchInlineSnapshot(`
    [
      "A b",
      false,
      true,
      "<svg xmlns="http://www.w3.org/2000/svg"><linearGradient id="a&amp;"/>t</svg>",
      true,
    ]
  `);
});

test('custom elements upgrade and hear of their life', async () => {
  const page = await scene('<x-a n=1 m=2></x-a><p></p>');
  await page.run(() => {
    log.push($('x-a').matches(':defined'));
    class Custom extends HTMLElement {
      static get observedAttributes() {
        return ['n'];
      }
      connectedCallback() {
        log.push('connected');
      }
      disconnectedCallback() {
        log.push('disconnected');
      }
      attributeChangedCallback(...args) {
        log.push(`${args}`);
      }
    }
    customElements.define('x-a', Custom);
    log.push($('x-a').matches(':defined'), $('x-a') instanceof Custom, new Custom().localName);
    $('p').append($('x-a'));
    $('x-a').removeAttribute('n');
    $('x-a').remove();
    $('p').innerHTML = '<x-a n=3></x-a>';
    log.push(thrown(() => customElements.define('x-b', Custom)));
  });
  expect(await page.log()).toMatchInlineSnapshot(`
    [
      false,
      "n,,1,",
      "connected",
      true,
      true,
      "x-a",
      "disconnected",
      "connected",
      "n,1,,",
      "disconnected",
      "n,,3,",
      "connected",
      "NotSupportedError",
    ]
  `);
});

test('shadow roots slot children and retarget events and focus', async () => {
  const page = await scene('<div id=host><b slot=a>named</b><i>rest</i></div>');
  await page.run(() => {
    const root = $('#host').attachShadow({ mode: 'open', delegatesFocus: true });
    root.innerHTML = '<p><slot></slot></p><p><slot name=a></slot></p><button id=inner>x</button>';
    watch(root, 'slotchange');
    watch(document, 'focusin click');
    $('#host').focus();
    root.activeElement.click();
    log.push(
      root.activeElement.id,
      document.activeElement.id,
      $('b').assignedSlot.name,
      $('b').offsetTop > $('i').offsetTop,
    );
  });
  expect(await page.log()).toMatchInlineSnapshot(`
    [
      "focusin host",
      "click host",
      "inner",
      "host",
      "a",
      true,
      "slotchange SLOT",
      "slotchange SLOT",
    ]
  `);
});

test('history, location and storage', async () => {
  const page = await scene('<p id=end style="margin:2000px 0">end</p>');
  await page.run(() => {
    const { length } = history;
    watch(window, 'popstate hashchange');
    history.pushState({ a: 1 }, '', '/one?x=1');
    location.hash = 'end';
    log.push(
      location.pathname + location.search + location.hash,
      history.length - length,
      $(':target').id,
      scrollY > 1000,
    );
    log.push(thrown(() => history.pushState(0, '', 'https://example.org/')));
    localStorage.a = 1;
    localStorage.setItem('b', {});
    delete localStorage.a;
    log.push({ ...localStorage }, localStorage.getItem('a'), sessionStorage.length);
    log.push(thrown(() => localStorage.setItem('big', 'x'.repeat(6e6))));
  });
  expect(await page.log()).toMatchInlineSnapshot(`
    [
      "popstate [object Window]",
      "/one?x=1#end",
      2,
      "end",
      true,
      "SecurityError",
      {
        "b": "[object Object]",
      },
      null,
      0,
      "QuotaExceededError",
      "hashchange [object Window]",
    ]
  `);
  const back = () =>
    new Promise(
      (done) => (history.back(), (onhashchange = () => done([history.state, location.hash]))),
    );
  expect(await page.run(back)).toMatchInlineSnapshot(`
    [
      {
        "a": 1,
      },
      "",
    ]
  `);
});

test('what libraries probe answers as in a browser', async () => {
  const page = await scene('<p style="opacity:0"><b></b></p><svg class=a></svg>');
  const result = await page.run(() => [
    JSON.stringify({ node: $('b') }),
    $('svg').className.baseVal,
    $('b').matches(':is(:unknown, b)'),
    $('b').checkVisibility(),
    $('b').checkVisibility({ opacityProperty: true }),
    document instanceof HTMLDocument,
  ]);
  expect(result).toEqual(['{"node":{}}', 'a', true, true, false, true]);
});
