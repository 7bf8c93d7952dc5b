// A plain file chooser, for a desktop that has none.
import type { Element } from '../../dom/element.ts';
import type { HTMLInputElement } from '../../html/forms/input.ts';
import type { HTMLSelectElement } from '../../html/forms/select.ts';
import type { KeyboardEvent } from '../../html/input/ui-events.ts';
import { fs } from '../../web/files.ts';
import { type FileEntry, FileList } from './file-list.ts';
import { inspect, list, places, resolve } from './folders.ts';
import { answer, button, element, textField, isEnter, type TextField } from './widgets.ts';
import { simulateClick } from '../../html/elements/click.ts';
import type { FileOptions } from '../../host/protocol/index.ts';

class Chooser {
  readonly #location = element('h1');
  readonly #notice = element('p', { role: 'alert', class: 'notice' });
  readonly #hidden = element<HTMLInputElement>('input', { type: 'checkbox' });
  readonly #filter = element<HTMLSelectElement>('select', { 'aria-label': 'Kind of file' });
  readonly #name: TextField;
  readonly #files: FileList;
  readonly #ok: Element;
  #folder = '/';
  /** The file that the user has been asked about replacing. */
  #replacing?: string;

  constructor(
    private readonly options: FileOptions,
    private readonly saves: boolean,
  ) {
    const multiple = options.multiple && !saves;
    this.#name = textField('Name', options.name ?? '');
    this.#files = new FileList(
      multiple,
      () => this.#followSelection(),
      () => this.#accept(true),
    );
    this.#ok = button('', () => this.#accept(false), 'primary');
    this.#filter.append(...options.filters.map(({ name }) => element('option', {}, name)));
  }

  build(body: Element): void {
    const { directory, filters, startIn } = this.options;
    const shortcuts = places().map(([label, path]) => button(label, () => this.#go(path)));
    const tools = [element('label', {}, this.#hidden, 'Hidden files')];
    if (this.saves || directory) tools.push(button('New folder', () => this.#makeFolder()));
    const kinds = filters.length > 0 && !directory ? [this.#filter] : [];
    body.append(
      element(
        'main',
        { role: 'dialog', class: 'chooser' },
        element(
          'header',
          {},
          button('Up', () => this.#goUp()),
          this.#location,
          ...tools,
        ),
        element('section', {}, element('nav', {}, ...shortcuts), this.#files.element),
        element('div', { class: 'naming' }, 'Name', this.#name, ...kinds),
        element(
          'footer',
          {},
          this.#notice,
          button('Cancel', () => answer(null)),
          this.#ok,
        ),
      ),
    );
    for (const each of [this.#hidden, this.#filter])
      each.addEventListener('change', () => this.#go(this.#folder));
    this.#name.addEventListener('input', () => {
      this.#files.deselect();
      this.#say('');
    });
    body.addEventListener<KeyboardEvent>('keydown', (event) => this.#onKey(event));
    if (!startIn || !this.#go(resolve('/', startIn))) this.#go(places()[0]![1]);
    this.#name.focus();
    this.#name.setSelectionRange(0, this.#name.value.replace(/(?<=.)\.[^./]*$/, '').length);
  }

  #onKey(event: KeyboardEvent): void {
    const { key, ctrlKey, altKey } = event;
    const inName = event.target === this.#name;
    if (ctrlKey && key === 'l') {
      this.#name.focus();
      this.#name.select();
    } else if (ctrlKey && key === 'h') simulateClick(this.#hidden, true);
    else if (altKey && key === 'ArrowUp') this.#goUp();
    else if (inName && isEnter(event)) this.#accept(false);
    else if (inName && /^Arrow(Up|Down)$/.test(key))
      this.#files.step(key === 'ArrowUp' ? -1 : 1, event);
    else return;
    event.preventDefault();
  }

  #say(text: string, replacing?: string): void {
    this.#notice.textContent = text;
    this.#replacing = replacing;
    const usual = this.saves ? 'Save' : this.options.directory ? 'Choose' : 'Open';
    this.#ok.textContent = replacing ? 'Replace' : usual;
    this.#ok.setAttribute('class', replacing ? 'danger' : 'primary');
  }

  #isOffered({ name, isFolder }: FileEntry): boolean {
    if (isFolder || this.options.directory) return isFolder;
    const extensions = this.options.filters[this.#filter.selectedIndex]?.extensions ?? ['*'];
    const fits = (extension: string) =>
      extension === '*' ||
      name.toLowerCase().endsWith(`.${extension.replace(/^\./, '').toLowerCase()}`);
    return extensions.some(fits);
  }

  #go(folder: string): boolean {
    try {
      this.#files.show(list(folder, this.#hidden.checked).filter((each) => this.#isOffered(each)));
    } catch (error) {
      this.#say((error as Error).message);
      return false;
    }
    this.#location.textContent = this.#folder = folder;
    if (!this.saves) this.#name.value = '';
    this.#say('');
    return true;
  }

  #goUp(): void {
    this.#go(resolve(this.#folder, '..'));
  }

  #followSelection(): void {
    const wanted = this.#files.selected.filter((each) => each.isFolder === this.options.directory);
    if (wanted.length > 0 || !this.saves)
      this.#name.value = wanted.map(({ name }) => name).join(', ');
    this.#say('');
  }

  #makeFolder(): void {
    const name = this.#name.value;
    if (!name || name === this.options.name)
      return this.#say("Type the new folder's name, then press New folder.");
    try {
      fs.makeDir(resolve(this.#folder, name));
    } catch (error) {
      return this.#say((error as Error).message);
    }
    this.#enter(resolve(this.#folder, name));
  }

  /** Goes into a folder whose name was typed. */
  #enter(folder: string): void {
    if (this.#go(folder) && this.saves) this.#name.value = this.options.name ?? '';
  }

  /** From the list a folder is entered, even where folders are what is chosen. */
  #accept(isFromList: boolean): void {
    const { selected } = this.#files;
    const { directory } = this.options;
    const pathOf = ({ name }: FileEntry) => resolve(this.#folder, `./${name}`);
    if (selected.length === 1 && selected[0]!.isFolder && (isFromList || !directory)) {
      return void this.#go(pathOf(selected[0]!));
    }
    const wanted = selected.filter((each) => each.isFolder === directory).map(pathOf);
    if (wanted.length > 0 && !this.saves) return answer(wanted);
    const path = wanted[0] ?? resolve(this.#folder, this.#name.value);
    const found = inspect(path);
    if (found?.isDirectory) return directory ? answer([path]) : this.#enter(path);
    if (!this.saves) {
      const kind = directory ? 'folder' : 'file';
      return found && !directory ? answer([path]) : this.#say(`There is no such ${kind}: ${path}`);
    }
    const parent = resolve(path, '..');
    if (!inspect(parent)?.isDirectory) this.#say(`There is no such folder: ${parent}`);
    else if (found && this.#replacing !== path) this.#say('That file exists. Replace it?', path);
    else answer([path]);
  }
}

export function buildChooser(body: Element, options: FileOptions, saves: boolean): void {
  new Chooser({ ...options, directory: options.directory && !saves }, saves).build(body);
}
