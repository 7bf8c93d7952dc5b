// `querySelector` and the cascade match with different engines, which must agree.
import { expect, test } from 'vitest';
import { openPage } from '../support/index.ts';

function compare(seed: number) {
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const pick = <T>(list: T[]) => list[Math.floor(random() * list.length)]!;
  const some = (most: number, make: () => string, between = '') =>
    Array.from({ length: 1 + Math.floor(random() * most) }, make).join(between);
  const words = (text: string) => text.trim().split(/\s*\n\s*|\s{2,}/);

  const ATTRIBUTES = words(`
    class=a  class="a b"  class=A  class="a\tb"  class="é\u00a0a"  id=x  id=X  title  title=one  title="One two"
    title=en-GB  lang=en  lang=EN-gb  lang=""  dir=rtl  dir=LTR  disabled  required  href=#  checked  readonly
    type=checkbox  type=TEXT  type=hidden  type=submit  placeholder=p  open  contenteditable  data-É=É  rel=NEXT`);
  const LEAVES = words(`
    <input @>  <br @>  text  <!---->  <textarea @></textarea>  <progress @></progress>  <my-tag @></my-tag>
    <select @><optgroup @><option @></select>  <button @></button>
    <svg viewBox="0 0 1 1" @><linearGradient @ /><a @ /><a xlink:href=# /></svg>`);
  const attributes = () => (random() < 0.2 ? '' : some(3, () => pick(ATTRIBUTES), ' '));
  const markup = (depth: number): string => {
    if (depth === 0 || random() < 0.3) return pick(LEAVES).replaceAll('@', attributes);
    const tag = pick(['div', 'span', 'a', 'fieldset', 'details', 'form']);
    return `<${tag} ${attributes()}>${random() < 0.2 ? '' : some(4, () => markup(depth - 1))}</${tag}>`;
  };

  const TYPES = words('div  SPAN  a  input  *  *|a  |a  linearGradient  lineargradient  svg  SVG');
  // The cascade does not know a form's default button, as docs/web-apis.md says.
  const SIMPLE = words(String.raw`
    .a  .A  .b  #x  .\61  [title]  [TITLE]  [title=one]  [title=ONE i]  [title~=two]  [title~=""]  [title|=en]
    [title^=""]  [title^=O]  [title$='e']  [title*="e t"]  [title~="One two"]  [type=text]  [rel=next]  [dir=ltr]
    [viewBox]  [viewbox]  [*|title]  [|title]  [data-É]  [data-É=é i]  [class~=a]  [href]  [title|=""]
    :root  :empty  :first-child  :LAST-CHILD  :only-child  :first-of-type  :last-of-type  :only-of-type
    :nth-child(2)  :nth-child(odd)  :nth-child( -n + 2 )  :nth-last-child(2n)  :nth-of-type(2n+1)  :nth-child(n)
    :nth-last-of-type(1)  :nth-child(0)  :link  :any-link  :-webkit-any-link  :visited  :checked  :disabled
    :enabled  :required  :optional  :read-only  :read-write  :default:not(button,[type=submit])  :indeterminate  :placeholder-shown
    :valid  :invalid  :open  :defined  :lang(en)  :lang(en-GB)  :dir(rtl)  :dir(ltr)  :picture-in-picture
    :is()  :is(.a, :nonsense)  :where(1, a)  /**/.a  :host  :host(.a)`);
  const WRONG = words(
    ':nonsense  .1  [a!=b]  :contains(a)  :not()  :nth-child(a)  x|a  ::nonsense  :has()',
  );
  const part = (depth: number): string => {
    const chance = random();
    if (chance < 0.01) return pick(WRONG);
    if (depth === 0 || chance < 0.75) return pick(SIMPLE);
    const start = pick(
      words(':not(  :is(  :where(  :has(  :has(>  :has(+  :has(~  :nth-child(odd of'),
    );
    return `${start} ${some(2, () => complex(depth - 1), ', ')})`;
  };
  const compound = (depth: number) =>
    random() < 0.3 ? pick(TYPES) + (random() < 0.5 ? part(depth) : '') : part(depth);
  const complex = (depth: number): string =>
    compound(depth) + (random() < 0.3 ? pick([' ', '>', ' + ', '~']) + complex(depth) : '');

  const style = document.head.appendChild(document.createElement('style'));
  const disagreements: string[] = [];
  let matched = 0;
  for (let round = 0; round < 3; round++) {
    document.body.innerHTML =
      some(3, () => markup(3)) + LEAVES.join('').replaceAll('@', attributes);
    const elements = [...document.querySelectorAll('*')];
    const selectors = [...SIMPLE, ...TYPES, ...Array.from({ length: 40 }, () => complex(2))];
    style.textContent =
      `* { ${selectors.map((_, at) => `--s${at}: no`).join(';')} }` +
      selectors.map((selector, at) => `${selector} { --s${at}: yes !important }`).join('');
    const styles = elements.map((element) => getComputedStyle(element));
    selectors.forEach((selector, at) => {
      let found: Set<Element> | undefined;
      try {
        found = new Set(document.querySelectorAll(selector));
      } catch {
        found = undefined;
      }
      const sheet = new CSSStyleSheet();
      sheet.replaceSync(`${selector} {}`);
      if (!!found !== (sheet.cssRules.length === 1))
        return disagreements.push(`${selector} is valid`);
      matched += found?.size ?? 0;
      const odd = elements.find((element, index) => {
        const value = styles[index]!.getPropertyValue(`--s${at}`);
        return value !== '' && (value === 'yes') !== !!found?.has(element);
      });
      const tag = odd?.outerHTML.replace(/>.*/s, '>');
      if (odd) disagreements.push(`${selector} finds ${tag}: ${found?.has(odd)}`);
    });
  }
  style.remove();
  return { disagreements, matched };
}

test('querySelectorAll finds the elements that the same selector styles', async () => {
  const page = await openPage();
  try {
    for (let seed = 1; seed <= Number(process.env.RVST_SEEDS ?? 1); seed++) {
      const { disagreements, matched } = await page.run(compare, seed * 7919);
      expect(disagreements).toEqual([]);
      expect(matched).toBeGreaterThan(1000);
    }
  } finally {
    await page.close();
  }
});
