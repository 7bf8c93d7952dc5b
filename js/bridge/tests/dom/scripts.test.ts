// Markup runs no code, whichever parser reads it and however its nodes reach the page.
import { expect, test } from 'vitest';
import { ENGINES, pageOf, rvst, scratch } from '../../../../tests/support/command.ts';

/** Runs in the page. Returns how many scripts reached it, and the routes by which code ran. */
async function tryEveryRoute() {
  const ran = ((globalThis as any).ran = new Set<string>());
  const [XHTML, SVG] = ['http://www.w3.org/1999/xhtml', 'http://www.w3.org/2000/svg'];
  const markupFor = (route: string) => {
    const code = `ran.add('${route}')`;
    return `<div xmlns="${XHTML}"><script>${code}</script><script type="module">${code}</script>
      <script src="own.js"></script><script></script><h:script xmlns:h="${XHTML}">${code}</h:script>
      <svg xmlns="${SVG}" onload="${code}"><script>${code}</script>
        <script xmlns="${XHTML}">${code}</script><foreignObject><script>${code}</script></foreignObject>
      </svg><img src="data:," onerror="${code}" /><a href="javascript:${code}" onclick="${code}">a</a>
      <iframe src="javascript:${code}"></iframe></div>`;
  };
  const make = (tag = 'div'): any => document.createElement(tag);
  const within = (parent: any, fill: (parent: any) => unknown) => {
    fill(parent);
    return parent.firstElementChild;
  };
  const parsed = (type: any) => (markup: string) =>
    new DOMParser().parseFromString(markup, type).querySelector('div');
  const fetched = (type: string) => (markup: string) =>
    new Promise((resolve) => {
      const request = new XMLHttpRequest();
      request.open('GET', `data:${type},${encodeURIComponent(markup)}`);
      request.responseType = 'document';
      request.onload = () => resolve(request.responseXML!.querySelector('div'));
      request.send();
    });
  const page = () => document.body.appendChild(make());
  const parsers: Record<string, (markup: string) => any> = {
    innerHTML: (markup) => within(make(), (it) => (it.innerHTML = markup)),
    connected: (markup) => within(page(), (it) => (it.innerHTML = markup)),
    outerHTML: (markup) => within(page(), (it) => (it.appendChild(make()).outerHTML = markup)),
    adjacent: (markup) => within(page(), (it) => it.insertAdjacentHTML('beforeend', markup)),
    shadow: (markup) =>
      within(page().attachShadow({ mode: 'open' }), (it) => (it.innerHTML = markup)),
    template: (markup) =>
      Object.assign(make('template'), { innerHTML: markup }).content.firstElementChild,
    range: (markup) => document.createRange().createContextualFragment(markup).firstElementChild,
    newDocument: (markup) =>
      within(document.implementation.createHTMLDocument('').body, (it) => (it.innerHTML = markup)),
    inXml: (markup) => within(parsed('text/xml')(markup), (it) => (it.innerHTML = markup)),
    html: parsed('text/html'),
    xml: parsed('text/xml'),
    applicationXml: parsed('application/xml'),
    xhtml: parsed('application/xhtml+xml'),
    svg: parsed('image/svg+xml'),
    requestedHtml: fetched('text/html'),
    requestedSvg: fetched('image/svg+xml'),
  };
  const around = (node: Node) => {
    const range = node.ownerDocument!.createRange();
    range.selectNodeContents(node);
    return range;
  };
  const scripts = (node: Element) => [...node.querySelectorAll('script')];
  const moves: Record<string, (node: any, into: any) => unknown> = {
    append: (node, into) => into.append(node),
    insertBefore: (node, into) => into.insertBefore(node, null),
    replaceChildren: (node, into) => into.replaceChildren(...node.childNodes),
    replaceWith: (node, into) => into.appendChild(make()).replaceWith(node),
    adjacent: (node, into) => into.insertAdjacentElement('afterbegin', node),
    again: (node, into) => into.appendChild(page().appendChild(node)),
    adopt: (node, into) => into.append(document.adoptNode(node)),
    import: (node, into) => into.append(document.importNode(node, true)),
    // Enough copies for the copier to be compiled.
    clone: (node, into) => into.append(...Array.from({ length: 14 }, () => node.cloneNode(true))),
    shallowClone: (node, into) =>
      scripts(node).forEach((it) => into.appendChild(it.cloneNode()).append(...it.childNodes)),
    cloneContents: (node, into) => into.append(around(node).cloneContents()),
    extractContents: (node, into) => around(into).insertNode(around(node).extractContents()),
    edit: (node, into) =>
      scripts(into.appendChild(node)).forEach((it) => {
        it.append(';ran.add("edited")');
        it.setAttribute('src', 'own.js');
      }),
  };
  const empty: string[] = [];
  for (const [parser, parse] of Object.entries(parsers)) {
    for (const [name, move] of Object.entries(moves)) {
      const into = page();
      move(await parse(markupFor(`${parser} ${name}`)), into);
      into.querySelector('a')?.click();
      if (scripts(into).length === 0) empty.push(`${parser} ${name}`);
    }
  }
  await new Promise((resolve) => setTimeout(resolve, 100));
  return { ran: [...ran], empty };
}

const OWN = { 'own.js': 'ran.add("own file")' };

test.for([...ENGINES, 'sandbox'])('no route runs the code in markup on %s', async (engine) => {
  const page = await pageOf({ engine, files: OWN, css: 'div { display: none }' });
  expect(await page.run(tryEveryRoute)).toEqual({ ran: [], empty: [] });
});

test.for(ENGINES)('a script that the app makes runs once on %s', async (engine) => {
  const page = await pageOf({ engine, files: OWN });
  const ran = await page.run(async () => {
    const log: string[] = [];
    (globalThis as any).ran = { add: (name: string) => log.push(name) };
    const script = Object.assign(document.createElement('script'), { text: 'ran.add("text")' });
    document.body.append(script.cloneNode(true), script);
    document.head.append(script, script.cloneNode(true));
    const file = Object.assign(document.createElement('script'), { src: 'own.js' });
    await new Promise((resolve) => (document.body.appendChild(file).onload = resolve));
    return log;
  });
  expect(ran).toEqual(['text', 'text', 'own file']);
});

test("a page's scripts run, and not those in markup that one of them inserts", async () => {
  const app = scratch({
    'index.html': `<!doctype html><p></p>
      <script>document.querySelector('p').innerHTML = '<script>document.body.append("markup")<\\/script>'</script>
      <script type="module">document.body.append('page')</script>`,
  });
  expect((await rvst(['ascii', app])).stdout.match(/markup|page/g)).toEqual(['page']);
});
