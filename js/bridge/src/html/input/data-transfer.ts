// The data that the clipboard's and dragging's events carry.
import { fixedList, IndexedList, liveList } from '../../dom/collections.ts';
import type { Element } from '../../dom/element.ts';
import { DOMException } from '../../base/exception.ts';
import type { FileLike } from '../../base/platform.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import type { DragImage } from './drag-image.ts';

export class FileList extends IndexedList<FileLike> {}

export function fileList(files: FileLike[]): FileList {
  return fixedList(FileList, files);
}

export class DataTransferItem {
  constructor(
    readonly type: string,
    readonly $_data: string | FileLike,
    readonly $_owner: DataTransfer,
  ) {}

  get kind(): string {
    return typeof this.$_data === 'string' ? 'string' : 'file';
  }

  getAsString(callback: ((data: string) => void) | null): void {
    const data = this.$_data;
    if (callback && typeof data === 'string' && this.$_owner.$_mode !== 'protected') {
      queueTask(() => callback(data));
    }
  }

  getAsFile(): FileLike | null {
    const data = this.$_data;
    return typeof data === 'string' || this.$_owner.$_mode === 'protected' ? null : data;
  }
}

export class DataTransferItemList extends IndexedList<DataTransferItem> {
  declare $_owner: DataTransfer;

  add(data: string | FileLike, type?: string): DataTransferItem | null {
    const owner = this.$_owner;
    if (owner.$_mode !== 'write') return null;
    const format = typeof data === 'string' ? `${type}`.toLowerCase() : data.type;
    if (typeof data === 'string' && owner.types.includes(format)) {
      throw new DOMException(`There is already an item of type ${format}.`, 'NotSupportedError');
    }
    const item = new DataTransferItem(format, data, owner);
    owner.$_entries.push(item);
    return item;
  }

  remove(index: number): void {
    if (this.$_owner.$_mode !== 'write') {
      throw new DOMException('The list is read-only.', 'InvalidStateError');
    }
    this.$_owner.$_entries.splice(index >>> 0, 1);
  }

  clear(): void {
    if (this.$_owner.$_mode === 'write') this.$_owner.$_entries = [];
  }
}

function formatOf(name: string): string {
  const lower = `${name}`.toLowerCase();
  return lower === 'text' ? 'text/plain' : lower === 'url' ? 'text/uri-list' : lower;
}

export class DataTransfer {
  dropEffect = 'none';
  effectAllowed = 'none';
  $_entries: DataTransferItem[] = [];
  /** While a drag is under way, its data is `protected`: only the types can be read. */
  $_mode: 'write' | 'read' | 'protected' = 'write';
  $_image?: DragImage;
  $_list?: DataTransferItemList;

  get items(): DataTransferItemList {
    this.$_list ??= liveList(DataTransferItemList, () => this.$_entries);
    this.$_list.$_owner = this;
    return this.$_list;
  }

  get types(): readonly string[] {
    const names = this.$_entries.map((item) => (item.kind === 'file' ? 'Files' : item.type));
    return Object.freeze([...new Set(names)]);
  }

  get files(): FileList {
    return fileList(this.$_entries.flatMap((item) => item.getAsFile() ?? []));
  }

  getData(format: string): string {
    const type = formatOf(format);
    const item = this.$_entries.find((each) => each.kind === 'string' && each.type === type);
    return item && this.$_mode !== 'protected' ? (item.$_data as string) : '';
  }

  setData(format: string, data: string): void {
    this.clearData(format);
    this.items.add(`${data}`, formatOf(format));
  }

  clearData(format?: string): void {
    if (this.$_mode !== 'write') return;
    const stays = (type: string) => format !== undefined && type !== formatOf(format);
    this.$_entries = this.$_entries.filter((item) => item.kind === 'file' || stays(item.type));
  }

  setDragImage(element: Element, x: number, y: number): void {
    if (this.$_mode === 'write') this.$_image = { element, x: x | 0, y: y | 0 };
  }
}
