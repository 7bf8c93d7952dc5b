// `MutationObserver`.
import { attributeLocalName, attributeNamespace } from './attributes.ts';
import { nodeList } from './collections.ts';
import { foreignNodes, setTreeObserver, type TreeObserver } from './hooks.ts';
import { checkNode } from './insertion-checks.ts';
import { notifiers, queueMutationMicrotask } from './mutation-microtask.ts';
import { type Node, rareOf } from './node.ts';
import { callApp } from '../base/events/dispatch.ts';

interface Options {
  childList?: boolean;
  attributes?: boolean;
  characterData?: boolean;
  subtree?: boolean;
  attributeOldValue?: boolean;
  characterDataOldValue?: boolean;
  attributeFilter?: string[];
}

interface Registration {
  observer: MutationObserver;
  options: Options;
  /** Follows a removed subtree until the next delivery. */
  transient?: boolean;
}

declare module './node.ts' {
  interface RareData {
    registrations?: Registration[];
  }
}

type Kind = 'childList' | 'attributes' | 'characterData';

export class MutationRecord {
  previousSibling: Node | null = null;
  nextSibling: Node | null = null;
  attributeName: string | null = null;
  attributeNamespace: string | null = null;
  oldValue: string | null = null;
  addedNodes = nodeList<Node>([]);
  removedNodes = nodeList<Node>([]);

  constructor(
    readonly type: Kind,
    readonly target: Node,
  ) {}
}

const waiting = new Set<MutationObserver>();
let activeCount = 0;
let lastOrder = 0;

function unregister(node: Node, drops: (registration: Registration) => unknown): void {
  node.$_rare!.registrations = node.$_rare!.registrations!.filter((each) => !drops(each));
}

function deliver(): void {
  const observers = [...waiting].sort((a, b) => a.$_order - b.$_order);
  waiting.clear();
  for (const observer of observers) {
    const records = observer.takeRecords();
    for (const node of observer.$_transients.splice(0)) {
      unregister(node, (each) => each.observer === observer && each.transient);
    }
    if (records.length > 0) callApp(() => observer.$_callback.call(observer, records, observer));
  }
}

notifiers.deliverRecords = deliver;

function schedule(observer: MutationObserver): void {
  queueMutationMicrotask();
  waiting.add(observer);
}

function queueRecord(
  kind: Kind,
  target: Node,
  name: string | null,
  old: string | null,
  fields?: () => object,
) {
  let interested: Map<MutationObserver, boolean> | undefined;
  for (let node: Node | null = target; node; node = node.$_parent) {
    const registrations = node.$_rare?.registrations;
    if (!registrations) continue;
    for (const { observer, options } of registrations) {
      if (!options[kind] || (node !== target && !options.subtree)) continue;
      if (name !== null && options.attributeFilter?.includes(name) === false) continue;
      const wantsOld =
        kind === 'attributes' ? options.attributeOldValue : options.characterDataOldValue;
      (interested ??= new Map()).set(observer, !!wantsOld || !!interested.get(observer));
    }
  }
  if (!interested) return;
  for (const [observer, wantsOld] of interested) {
    const record = new MutationRecord(kind, target);
    observer.$_records.push(Object.assign(record, { oldValue: wantsOld ? old : null }, fields?.()));
    schedule(observer);
  }
}

const recorder: TreeObserver = {
  removing(gone) {
    for (let node = gone.$_parent; node; node = node.$_parent) {
      const registrations = node.$_rare?.registrations;
      if (!registrations) continue;
      for (const { observer, options } of registrations) {
        if (!options.subtree) continue;
        (rareOf(gone).registrations ??= []).push({ observer, options, transient: true });
        observer.$_transients.push(gone);
        schedule(observer);
      }
    }
  },
  children(parent, added, removed, previousSibling, nextSibling) {
    queueRecord('childList', parent, null, null, () => ({
      addedNodes: nodeList(added),
      removedNodes: nodeList(removed),
      previousSibling,
      nextSibling,
    }));
  },
  attribute(element, name, old) {
    queueRecord('attributes', element, name, old, () => ({
      attributeName: attributeLocalName(element, name),
      attributeNamespace: attributeNamespace(element, name),
    }));
  },
  data: (node) => queueRecord('characterData', node, null, node.$_data),
};

function normalized(given: Options): Options {
  const options = {
    ...given,
    attributeFilter: given.attributeFilter && [...given.attributeFilter],
  };
  const asksOfAttributes = given.attributeOldValue || given.attributeFilter;
  options.attributes ??= given.attributeOldValue !== undefined || !!given.attributeFilter;
  options.characterData ??= given.characterDataOldValue !== undefined;
  const contradicts =
    (asksOfAttributes && !options.attributes) ||
    (given.characterDataOldValue && !options.characterData);
  if (contradicts || !(options.childList || options.attributes || options.characterData)) {
    throw new TypeError('The options must ask for childList, attributes or characterData.');
  }
  return options;
}

export class MutationObserver {
  readonly $_order = ++lastOrder;
  $_records: MutationRecord[] = [];
  $_transients: Node[] = [];
  $_targets: WeakRef<Node>[] = [];

  constructor(
    readonly $_callback: (records: MutationRecord[], observer: MutationObserver) => void,
  ) {
    if (typeof $_callback !== 'function') throw new TypeError('An observer needs a function.');
  }

  observe(target: Node, given: Options = {}): void {
    if (foreignNodes.observe?.(this, target, given)) return;
    checkNode(target);
    const options = normalized(given);
    const registrations = (rareOf(target).registrations ??= []);
    const known = registrations.find((each) => each.observer === this && !each.transient);
    if (known) return void (known.options = options);
    registrations.push({ observer: this, options });
    if (this.$_targets.push(new WeakRef(target)) === 1)
      setTreeObserver(recorder, ++activeCount > 0);
  }

  disconnect(): void {
    foreignNodes.unobserve?.(this);
    if (this.$_targets.length > 0) setTreeObserver(recorder, --activeCount > 0);
    const nodes = [
      ...this.$_targets.splice(0).map((each) => each.deref()),
      ...this.$_transients.splice(0),
    ];
    for (const node of nodes) if (node) unregister(node, (each) => each.observer === this);
    this.$_records = [];
  }

  takeRecords(): MutationRecord[] {
    return this.$_records.splice(0);
  }
}
