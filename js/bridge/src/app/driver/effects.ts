// Notes what an input changes, at a cost that follows the change and not the page.
import { document } from '../../dom/document.ts';
import { setTreeObserver, type TreeObserver } from '../../dom/hooks.ts';
import { idOf, nodeById } from '../../dom/mirror.ts';
import type { Node } from '../../dom/node.ts';
import { isElement, isText, outsideControls, visitAcrossShadows } from '../../dom/tree.ts';
import { windowTarget } from '../../base/events/event-target.ts';
import { flush } from '../../host/op-buffer.ts';
import type { Command, Handler, Reply } from './command.ts';
import { infoAround, gatherInfo } from './element-info.ts';
import { inspect } from './queries.ts';
import { settle } from './waiting.ts';

/** The nodes that a snapshot lists: elements, and text that is more than white space. */
function countWithin(roots: Node[], skip?: Set<Node>): number {
  const seen = new Set<Node>();
  for (const root of roots) {
    visitAcrossShadows(root, (node) => {
      const listed = isElement(node) || (isText(node) && node.nodeValue!.trim() !== '');
      if (listed && outsideControls(node) === node && !skip?.has(node)) seen.add(node);
    });
  }
  return seen.size;
}

class Recorder implements TreeObserver {
  readonly added = new Set<Node>();
  readonly removed = new Set<Node>();
  readonly rewritten = new Set<Node>();
  moved = 0;

  children(parent: Node, added: Node[], removed: Node[]): void {
    if (!parent.isConnected) return;
    if (outsideControls(parent) !== parent) return void this.rewritten.add(outsideControls(parent));
    for (const node of removed) if (!this.added.delete(node)) this.removed.add(node);
    for (const node of added) {
      // A node that comes back has only moved.
      if (this.removed.delete(node)) this.moved++;
      else this.added.add(node);
    }
  }

  data(node: Node): void {
    if (node.isConnected && !this.added.has(node)) this.rewritten.add(outsideControls(node));
  }
}

/** Runs an input command, and adds its `changes` and `lints` to its reply. */
export async function withEffects(command: Command, act: Handler): Promise<Reply> {
  const recorder = new Recorder();
  let focused = document.activeElement;
  const onFocus = () => (focused = document.activeElement);
  windowTarget.addEventListener('focusin', onFocus, true);
  inspect({ cmd: 'begin_input' }, []);
  setTreeObserver(recorder, true);
  let reply: Reply;
  try {
    reply = await act(command);
    await settle();
  } finally {
    setTreeObserver(recorder, false);
    windowTarget.removeEventListener('focusin', onFocus, true);
  }
  flush();
  const { node, scrolled, ...shown } = reply;
  const added = [...recorder.added].filter((node) => node.isConnected);
  const touched = [...added, ...(typeof node === 'number' ? [nodeById(node) ?? document] : [])];
  const effects = {
    cmd: 'end_input',
    input: command.cmd,
    added_roots: added.map(idOf).filter((id) => id > 0),
    added: countWithin(added),
    removed: countWithin([...recorder.removed].filter((node) => !node.isConnected)),
    text: recorder.rewritten.size,
    moved: recorder.moved,
    scrolled,
    pressed: node,
    had_focus:
      focused && focused !== document.body ? (focused.isConnected ? idOf(focused) : 0) : null,
  };
  return { ...shown, ...inspect(effects, [...gatherInfo(added), ...infoAround(touched)]) };
}
