// Tables, with the shortcuts to their rows and cells.
import { collection } from '../../dom/collections.ts';
import type { Element } from '../../dom/element.ts';
import { DOMException } from '../../base/exception.ts';
import type { Node } from '../../dom/node.ts';
import { ancestorNamed, childNamed, childrenOf, isElement } from '../../dom/tree.ts';
import { HTMLElement } from '../../dom/html-element.ts';
import { reflect } from '../../dom/reflect.ts';

function childrenNamed(parent: Node | null, ...tags: string[]): Element[] {
  return (parent ? childrenOf(parent) : []).filter((each) =>
    tags.includes(each.$_kind.tag),
  ) as Element[];
}

function rowsOf(table: Node | null): Element[] {
  const parts = [['thead'], ['tbody', 'tr'], ['tfoot']].flatMap((tags) =>
    childrenNamed(table, ...tags),
  );
  return parts.flatMap((part) => (part.$_kind.tag === 'tr' ? part : childrenNamed(part, 'tr')));
}

function checkIndex(index: number, limit: number): void {
  if (index < -1 || index > limit)
    throw new DOMException('The index is out of range.', 'IndexSizeError');
}

function insertAt(parent: Element, items: Element[], index: number, tag: string): Element {
  checkIndex(index, items.length);
  const [made, next] = [parent.$_document.createElement(tag), items[index]];
  return ((next ?? items.at(-1))?.$_parent ?? parent).insertBefore(made, next ?? null);
}

function deleteAt(items: Element[], index: number): void {
  checkIndex(index, items.length - 1);
  items.at(index)?.remove();
}

/** Puts a caption, a head or a foot where it belongs. */
function insertPart(table: Element, part: Element): Element {
  const { tag } = part.$_kind;
  const isPastHead = (each: Node) =>
    isElement(each) && !/^(caption|colgroup)$/.test(each.$_kind.tag);
  if (tag === 'thead') return table.insertBefore(part, childrenOf(table).find(isPastHead) ?? null);
  return table.insertBefore(part, tag === 'caption' ? table.$_first : null);
}

/** https://html.spec.whatwg.org/multipage/tables.html#dom-table-caption */
function replacePart(table: Element, tag: string, part: Element | null): void {
  const given = part?.$_kind?.tag;
  if (part && given !== tag) {
    const why = `Only a <${tag}> can go there.`;
    const isSection = tag !== 'caption' && /^t(head|body|foot)$/.test(given ?? '');
    throw isSection ? new DOMException(why, 'HierarchyRequestError') : new TypeError(why);
  }
  childNamed(table, tag)?.remove();
  if (part) insertPart(table, part);
}

function ensure(table: Element, tag: string): Element {
  return childNamed(table, tag) ?? insertPart(table, table.$_document.createElement(tag));
}

export const tableClass = () =>
  class extends HTMLElement {
    get caption() {
      return childNamed(this, 'caption');
    }

    set caption(part: Element | null) {
      replacePart(this, 'caption', part);
    }

    deleteCaption(): void {
      replacePart(this, 'caption', null);
    }

    get tHead() {
      return childNamed(this, 'thead');
    }

    set tHead(part: Element | null) {
      replacePart(this, 'thead', part);
    }

    deleteTHead(): void {
      replacePart(this, 'thead', null);
    }

    get tFoot() {
      return childNamed(this, 'tfoot');
    }

    set tFoot(part: Element | null) {
      replacePart(this, 'tfoot', part);
    }

    deleteTFoot(): void {
      replacePart(this, 'tfoot', null);
    }

    get tBodies() {
      return collection(() => childrenNamed(this, 'tbody'));
    }

    get rows() {
      return collection(() => rowsOf(this));
    }

    createCaption(): Element {
      return ensure(this, 'caption');
    }

    createTHead(): Element {
      return ensure(this, 'thead');
    }

    createTFoot(): Element {
      return ensure(this, 'tfoot');
    }

    createTBody(): Element {
      const next = childrenNamed(this, 'tbody').at(-1)?.$_next ?? null;
      return this.insertBefore(this.$_document.createElement('tbody'), next);
    }

    insertRow(index = -1): Element {
      const rows = rowsOf(this);
      const body =
        rows.length > 0 ? this : (childrenNamed(this, 'tbody').at(-1) ?? this.createTBody());
      return insertAt(body, rows, index, 'tr');
    }

    deleteRow(index: number): void {
      deleteAt(rowsOf(this), index);
    }
  };

export const sectionClass = () =>
  class extends HTMLElement {
    get rows() {
      return collection(() => childrenNamed(this, 'tr'));
    }

    insertRow(index = -1): Element {
      return insertAt(this, childrenNamed(this, 'tr'), index, 'tr');
    }

    deleteRow(index: number): void {
      deleteAt(childrenNamed(this, 'tr'), index);
    }
  };

export const rowClass = () =>
  class extends HTMLElement {
    get cells() {
      return collection(() => childrenNamed(this, 'td', 'th'));
    }

    get rowIndex(): number {
      return rowsOf(ancestorNamed(this, 'table')).indexOf(this);
    }

    get sectionRowIndex(): number {
      return childrenNamed(this.$_parent, 'tr').indexOf(this);
    }

    insertCell(index = -1): Element {
      return insertAt(this, childrenNamed(this, 'td', 'th'), index, 'td');
    }

    deleteCell(index: number): void {
      deleteAt(childrenNamed(this, 'td', 'th'), index);
    }
  };

export const CELL_ALIGNMENT = 'align ch=char chOff=charoff vAlign';

export function cellClass() {
  class Cell extends HTMLElement {
    get cellIndex(): number {
      return childrenNamed(this.$_parent, 'td', 'th').indexOf(this);
    }
  }
  return reflect(Cell, {
    strings: `abbr headers axis height width ${CELL_ALIGNMENT}`,
    emptyIfNull: 'bgColor',
    booleans: 'noWrap',
    clamped: { colSpan: [1, 1000], rowSpan: [0, 65534] },
    keywords: { scope: { values: 'row col rowgroup colgroup' } },
  });
}
