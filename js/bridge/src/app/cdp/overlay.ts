// The Overlay domain: the highlight over a node, and the picker.
import type { Protocol } from 'devtools-protocol';
import { requestFrame } from '../../base/loop/frames.ts';
import { document } from '../../dom/document.ts';
import type { Element } from '../../dom/element.ts';
import { setTreeObserver, type TreeObserver } from '../../dom/hooks.ts';
import { connect, release } from '../../dom/mirror.ts';
import type { Node } from '../../dom/node.ts';
import { isElement } from '../../dom/tree.ts';
import { remove } from '../../host/ops.generated.ts';
import type { RawInput, Rect } from '../../host/protocol/index.ts';
import { setOnTop } from '../../html/elements/top-layer.ts';
import { viewport } from '../../view/viewport.ts';
import { sourceOf } from '../driver/element-info.ts';
import { idFor, nodeNamed, sendPathTo } from './dom-tree.ts';
import { boxesOf, elementAt } from './geometry.ts';
import { labelOf } from './objects.ts';
import { type Domain, enable, fail, perSession, type Session } from './session.ts';

type Config = Protocol.Overlay.HighlightConfig;

/** The room that the label needs beside a box. */
const LABEL_ROOM = 48;
const LABEL =
  'padding: 4px 8px; border-radius: 4px; background: #fff; color: #202124; white-space: pre;' +
  'font: 12px/16px system-ui; box-shadow: 0 1px 4px #0006';

let shown: Element | undefined;
let picker: { session: Session; config: Config; over?: Element } | undefined;

const rootWatcher: TreeObserver = {
  removing: (node) => void (node === document.documentElement && hide()),
};

function layer(style: string, ...children: (Element | string)[]): Element {
  const element = document.createElement('div');
  const all = `all: initial; position: fixed; pointer-events: none; box-sizing: border-box; ${style};`;
  element.setAttribute('style', all.replaceAll(';', ' !important;'));
  element.append(...children);
  return element;
}

function hide(): void {
  if (!shown) return;
  setOnTop(shown, false);
  remove(shown.$_id);
  release(shown);
  shown = undefined;
  setTreeObserver(rootWatcher, false);
  requestFrame();
}

/** Only the engine has these elements, so the app and the client's tree never meet them. */
function show(layers: Element[]): void {
  hide();
  const root = document.documentElement;
  if (!root) return;
  shown = layer('inset: 0', ...layers);
  shown.setAttribute('aria-hidden', 'true');
  connect(shown, root.$_id, 0);
  setOnTop(shown, true);
  setTreeObserver(rootWatcher, true);
  requestFrame();
}

const colorOf = (color?: Protocol.DOM.RGBA) =>
  color ? `rgba(${+color.r}, ${+color.g}, ${+color.b}, ${+(color.a ?? 1)})` : 'transparent';

const placed = ({ x, y, width, height }: Rect) =>
  `left: ${+x}px; top: ${+y}px; width: ${+width}px; height: ${+height}px`;

function ring(outer: Rect, inner: Rect, color?: Protocol.DOM.RGBA): Element {
  const [left, top] = [inner.x - outer.x, inner.y - outer.y];
  const widths = [top, outer.width - inner.width - left, outer.height - inner.height - top, left];
  const sides = widths.map((width) => `${Math.max(0, width)}px`).join(' ');
  return layer(`${placed(outer)}; border: solid ${colorOf(color)}; border-width: ${sides}`);
}

function label(node: Node, { x, y, width, height }: Rect): Element {
  const size = [width, height].map((length) => +length.toFixed(2)).join(' × ');
  const lines = [`${labelOf(node)}  ${size}`, (isElement(node) && sourceOf(node)) || []].flat();
  const below = Math.max(0, Math.min(y + height + 4, viewport.height - LABEL_ROOM));
  const down = y >= LABEL_ROOM ? `bottom: ${viewport.height - y + 4}px` : `top: ${below}px`;
  const across =
    x < viewport.width / 2
      ? `left: ${Math.max(0, x)}px`
      : `right: ${Math.max(0, viewport.width - x - width)}px`;
  return layer(`${LABEL}; ${down}; ${across}`, lines.join('\n'));
}

function highlight(nodes: Node[], config: Config): void {
  const layers = nodes.flatMap((node, at) => {
    const { content, padding, border, margin } = boxesOf(node) ?? {};
    if (!content || !padding || !border || !margin) return [];
    return [
      ring(margin, border, config.marginColor),
      ring(border, padding, config.borderColor),
      ring(padding, content, config.paddingColor),
      layer(`${placed(content)}; background: ${colorOf(config.contentColor)}`),
      ...(config.showInfo && at === 0 ? [label(node, border)] : []),
    ];
  });
  show(layers);
}

function stop(session: Session): void {
  if (picker?.session === session) picker = undefined;
  hide();
}

const stopOnDetach = perSession((session) => session.onDetach(() => stop(session)));

/** Takes the mouse while the user picks an element, and says whether it took this input. */
export function pick(raw: RawInput): boolean {
  if (!picker) return false;
  const { session, config } = picker;
  if (raw.type === 'keyDown' && raw.key === 'Escape') {
    stop(session);
    session.emit('Overlay.inspectModeCanceled');
    return true;
  }
  if (raw.type === 'mouseLeave') hide();
  if (raw.type !== 'mouseMove' && raw.type !== 'mouseDown' && raw.type !== 'mouseUp') return false;
  const element = elementAt(raw.x, raw.y);
  if (!element) return true;
  highlight([element], config);
  if (raw.type === 'mouseUp')
    session.emit('Overlay.inspectNodeRequested', { backendNodeId: idFor(element) });
  else if (picker.over !== (picker.over = element) && session.isFrontEnd)
    session.emit('Overlay.nodeHighlightRequested', { nodeId: sendPathTo(session, element) });
  return true;
}

export const OVERLAY: Domain = {
  'Overlay.enable': (_, session) => void enable(session, 'Overlay'),
  'Overlay.disable'(_, session) {
    session.enabled.delete('Overlay');
    stop(session);
  },
  'Overlay.highlightNode'({ highlightConfig, selector, ...name }, session) {
    stopOnDetach(session);
    const matches = selector ? [...document.querySelectorAll(selector)] : [];
    highlight([...new Set([nodeNamed(session, name), ...matches])], highlightConfig);
  },
  'Overlay.highlightRect'({ color, outlineColor, ...rect }, session) {
    stopOnDetach(session);
    const paint = `background: ${colorOf(color)}; outline: 1px solid ${colorOf(outlineColor)}`;
    show([layer(`${placed(rect)}; ${paint}`)]);
  },
  'Overlay.hideHighlight': hide,
  'Overlay.setInspectMode'({ mode, highlightConfig: config = {} }, session) {
    if (mode === 'none') return stop(session);
    if (!mode.startsWith('searchFor')) fail(`RVST has no inspect mode '${mode}'`);
    stopOnDetach(session);
    picker = { session, config };
  },
};
