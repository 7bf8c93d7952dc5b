// What another program drags over the page, as HTML's drag events.
import type { Element } from '../../dom/element.ts';
import { outsideControls } from '../../dom/tree.ts';
import { fire } from '../../base/events/dispatch.ts';
import { DragEvent } from './pointer-events.ts';
import { FROM_USER } from './ui-events.ts';
import { takeFiles } from '../forms/input-types/file-chooser.ts';
import type { HTMLInputElement } from '../forms/input.ts';
import type { File } from '../../web/blob.ts';
import { hitAt } from './hit-test.ts';
import type { OutsideDrag, Transfer } from '../../host/protocol/index.ts';
import { dataTransferOf, filesIn } from './transfer.ts';
import { dropText } from '../editing/drop.ts';

let over: Element | null = null;
let draggedFiles: { key: string; files: File[] } | undefined;

/** Each move brings the same files, which are looked up once. */
function filesOf(data: Transfer): File[] {
  const key = [data.picture, ...data.paths].join('\0');
  if (draggedFiles?.key !== key) draggedFiles = { key, files: filesIn(data) };
  return draggedFiles.files;
}

export function dragFromOutside({ stage, data, x, y }: OutsideDrag): void {
  const files = filesOf(data);
  const dataTransfer = dataTransferOf(data.texts, files);
  Object.assign(dataTransfer, { effectAllowed: 'all', dropEffect: 'copy', $_mode: 'protected' });
  const send = (target: Element, type: string, relatedTarget: Element | null = null) => {
    const place = { clientX: x, clientY: y, screenX: x, screenY: y };
    const cancelable = type !== 'dragleave';
    const init = { ...FROM_USER, ...place, dataTransfer, relatedTarget, cancelable };
    return fire(target, new DragEvent(type, init));
  };

  const hit = stage === 'leave' ? null : hitAt(x, y).element;
  const [old, target] = [over, hit && outsideControls(hit)];
  over = stage === 'over' ? target : null;
  if (stage !== 'over') draggedFiles = undefined;
  if (target && target !== old) send(target, 'dragenter', old);
  if (old && target !== old) send(old, 'dragleave', target);
  if (!target) return;
  const isRefused = !send(target, 'dragover') && dataTransfer.dropEffect === 'none';
  if (stage !== 'drop') return;
  if (isRefused) return void send(target, 'dragleave');
  // A browser would leave the page for a drop that nothing accepted. Here the page always hears it.
  dataTransfer.$_mode = 'read';
  if (!send(target, 'drop')) return;
  if (files.length > 0 && target.matches('input[type=file]:enabled'))
    takeFiles(target as HTMLInputElement, target.hasAttribute('multiple') ? files : [files[0]!]);
  else dropText(target, dataTransfer, x, y);
}
