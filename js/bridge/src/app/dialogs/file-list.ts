// A folder's entries, to pick from by mouse or keys. Only the rows in view are made.
import type { Element } from '../../dom/element.ts';
import type { MouseEvent } from '../../html/input/pointer-events.ts';
import type { KeyboardEvent } from '../../html/input/ui-events.ts';
import { element } from './widgets.ts';

export interface FileEntry {
  name: string;
  isFolder: boolean;
  size: number;
}

export const ROW_HEIGHT = 26;
/** More than any screen shows. */
const ROWS_MADE = 96;
const STEPS: Record<string, number> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -10,
  PageDown: 10,
  Home: -Infinity,
  End: Infinity,
};

function sizeText(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  const number = (bytes / 1000 ** power).toFixed(power > 0 ? 1 : 0);
  return `${number} ${['bytes', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

export class FileList {
  readonly #rows = element('div', { role: 'presentation' });
  readonly element: Element;
  #entries: FileEntry[] = [];
  #chosen = new Set<number>();
  /** The row that keys move from, and the one where a range with Shift begins. */
  #active = -1;
  #anchor = 0;

  constructor(
    private readonly multiple: boolean,
    private readonly onSelect: () => void,
    onOpen: () => void,
  ) {
    const role = { role: 'listbox', 'aria-label': 'Files', 'aria-multiselectable': `${multiple}` };
    const list = (this.element = element(
      'div',
      { ...role, class: 'files', tabindex: '0' },
      this.#rows,
    ));
    list.addEventListener('scroll', () => this.#draw());
    list.addEventListener<MouseEvent>('mousedown', (event) => {
      const index = Math.floor(
        (event.clientY - this.#rows.getBoundingClientRect().top) / ROW_HEIGHT,
      );
      if (index >= this.#entries.length) return;
      this.#select(index, event);
      if (event.detail === 2) onOpen();
    });
    list.addEventListener<KeyboardEvent>('keydown', (event) => {
      if (event.key === 'Enter') onOpen();
      else if (Object.hasOwn(STEPS, event.key) && !event.altKey)
        this.step(STEPS[event.key]!, event);
      else return;
      event.preventDefault();
    });
  }

  get selected(): FileEntry[] {
    return [...this.#chosen].sort((a, b) => a - b).map((index) => this.#entries[index]!);
  }

  show(entries: FileEntry[]): void {
    this.#entries = entries;
    this.#active = -1;
    this.element.scrollTop = this.#anchor = 0;
    this.deselect();
  }

  deselect(): void {
    this.#chosen.clear();
    this.#draw();
  }

  step(rows: number, { shiftKey }: KeyboardEvent): void {
    const index = Math.min(Math.max(0, this.#active + rows), this.#entries.length - 1);
    if (index < 0) return;
    const [list, top] = [this.element, index * ROW_HEIGHT];
    list.scrollTop = Math.min(top, Math.max(list.scrollTop, top + ROW_HEIGHT - list.clientHeight));
    this.#select(index, { shiftKey, ctrlKey: false });
  }

  #select(index: number, { shiftKey, ctrlKey }: { shiftKey: boolean; ctrlKey: boolean }): void {
    this.#active = index;
    if (!this.multiple || !shiftKey) this.#anchor = index;
    if (this.multiple && ctrlKey) {
      if (!this.#chosen.delete(index)) this.#chosen.add(index);
    } else {
      const [first, length] = [Math.min(index, this.#anchor), Math.abs(index - this.#anchor) + 1];
      this.#chosen = new Set(Array.from({ length }, (_, at) => first + at));
    }
    this.#draw();
    this.onSelect();
  }

  #draw(): void {
    const first = Math.floor(this.element.scrollTop / ROW_HEIGHT);
    const rows = this.#entries.slice(first, first + ROWS_MADE).map(({ name, isFolder, size }, at) =>
      element(
        'div',
        {
          id: `row-${first + at}`,
          role: 'option',
          'aria-selected': `${this.#chosen.has(first + at)}`,
        },
        element('span', { class: isFolder ? 'folder' : 'file' }),
        element('span', { class: 'name' }, name),
        element('small', {}, isFolder ? 'Folder' : sizeText(size)),
      ),
    );
    const height = this.#entries.length * ROW_HEIGHT;
    this.#rows.setAttribute('style', `height: ${height}px; padding-top: ${first * ROW_HEIGHT}px`);
    this.#rows.replaceChildren(...rows);
    this.element.setAttribute('aria-activedescendant', `row-${this.#active}`);
  }
}
