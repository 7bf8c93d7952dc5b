// What another program has copied or is dragging, as a `DataTransfer`.
import type { Transfer } from '../../host/protocol/index.ts';
import type { File } from '../../web/blob.ts';
import { fileAt } from '../../web/clipboard.ts';
import { diskFiles } from '../../web/disk-file.ts';
import { DataTransfer } from './data-transfer.ts';

export function filesIn({ paths, picture }: Transfer): File[] {
  // That is Chromium's name for it.
  return [...diskFiles(paths), ...(picture ? [fileAt(picture, 'image.png')] : [])];
}

export function dataTransferOf(texts: Transfer['texts'], files: File[]): DataTransfer {
  const data = new DataTransfer();
  for (const [type, text] of texts) if (!type.startsWith('web ')) data.setData(type, text);
  for (const file of files) data.items.add(file);
  data.$_mode = 'read';
  return data;
}
