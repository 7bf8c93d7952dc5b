// The HTML that another program gets of a selection.
import { getAttribute, setAttribute } from '../../dom/attributes.ts';
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import type { Node } from '../../dom/node.ts';
import { commonAncestor, type Span } from '../../dom/ranges/boundary.ts';
import { Range } from '../../dom/ranges/range.ts';
import { resolveUrl } from '../../dom/reflect.ts';
import { findAll, isElement } from '../../dom/tree.ts';
import { isEditingHost } from './editable.ts';

/** What gives the text inside it its meaning, and so is kept around a part of that. */
const MEANINGFUL =
  /^(a|b|i|u|s|em|strong|code|pre|mark|sub|sup|h[1-6]|ul|ol|table|t(body|head|foot|r))$/;
const UNSEEN = 'script, style, template, [hidden], input[type=hidden], input[type=password]';

export function markupOf({ $_start: start, $_end: end }: Span): string {
  const range = new Range();
  range.$_set(start, end);
  let content: Node = range.cloneContents();
  range.collapse();
  const common = commonAncestor(start.node, end.node);
  let around = isElement(common) ? common : common.parentElement;
  for (let isInCell = false; around && !isEditingHost(around); around = around.parentElement) {
    const { tag } = around.$_kind;
    // The words of one item or one cell are not a list or a table.
    isInCell ||= /^(li|td|th)$/.test(tag);
    if (!MEANINGFUL.test(tag) || (isInCell && /^(ul|ol|t)/.test(tag))) continue;
    const wrapper = around.cloneNode() as Element;
    wrapper.append(content);
    content = wrapper;
  }
  const holder = document.createElement('div');
  holder.append(content);
  return cleanMarkup(holder);
}

/** The inside of a copy, without what the user did not see, and with whole addresses. */
export function cleanMarkup(holder: Element): string {
  for (const unseen of findAll(holder, (each) => each.matches(UNSEEN))) unseen.remove();
  for (const element of findAll(holder, () => true)) {
    for (const name of ['href', 'src']) {
      const address = getAttribute(element, name);
      if (address) setAttribute(element, name, resolveUrl(element, address));
    }
  }
  return holder.innerHTML;
}
