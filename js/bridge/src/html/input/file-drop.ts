// Files that another program drags over the page, as HTML's drag events.
import type { Element } from '../../dom/element.ts';
import { outsideControls } from '../../dom/tree.ts';
import { fire } from '../../base/events/dispatch.ts';
import { DragEvent } from './pointer-events.ts';
import { FROM_USER } from './ui-events.ts';
import { takeFiles } from '../forms/input-types/file-chooser.ts';
import type { HTMLInputElement } from '../forms/input.ts';
import type { File } from '../../web/blob.ts';
import { diskFiles } from '../../web/disk-file.ts';
import { DataTransfer } from './data-transfer.ts';
import { hitAt } from './hit-test.ts';
import type { FileDrag } from '../../host/protocol/index.ts';

let over: Element | null = null;
let draggedFiles: { paths: string; files: File[] } | undefined;

function filesOf(paths: string[]): File[] {
  const joined = paths.join('\0');
  if (draggedFiles?.paths !== joined && joined)
    draggedFiles = { paths: joined, files: diskFiles(paths) };
  return draggedFiles?.files ?? [];
}

export function dragFiles({ stage, paths, x, y }: FileDrag): void {
  const files = filesOf(paths);
  const dataTransfer = new DataTransfer();
  for (const file of files) dataTransfer.items.add(file);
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
  if (send(target, 'drop') && files.length > 0 && target.matches('input[type=file]:enabled')) {
    takeFiles(target as HTMLInputElement, target.hasAttribute('multiple') ? files : [files[0]!]);
  }
}
