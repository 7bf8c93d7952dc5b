// Tables, with the shortcuts to their rows and cells.
import { collection } from '../../dom/collections.ts';
import type { Element } from '../../dom/element.ts';
import { DOMException } from '../../base/exception.ts';
import type { Node } from '../../dom/node.ts';
import { ancestorNamed, childNamed, childrenOf } from '../../dom/tree.ts';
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

function ensure(table: Element, tag: string, next: Node | null | undefined): Element {
  return (
    childNamed(table, tag) ?? table.insertBefore(table.$_document.createElement(tag), next ?? null)
  );
}

export const tableClass = () =>
  class extends HTMLElement {
    get caption() {
      return childNamed(this, 'caption');
    }

    get tHead() {
      return childNamed(this, 'thead');
    }

    get tFoot() {
      return childNamed(this, 'tfoot');
    }

    get tBodies() {
      return collection(() => childrenNamed(this, 'tbody'));
    }

    get rows() {
      return collection(() => rowsOf(this));
    }

    createCaption(): Element {
      return ensure(this, 'caption', this.$_first);
    }

    createTHead(): Element {
      return ensure(this, 'thead', childrenNamed(this, 'tbody', 'tr', 'tfoot')[0]);
    }

    createTFoot(): Element {
      return ensure(this, 'tfoot', null);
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
