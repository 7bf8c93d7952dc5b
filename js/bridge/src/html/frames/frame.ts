// What an `iframe` holds while it is in the page: HTML's "content navigable".
// https://html.spec.whatwg.org/multipage/iframe-embed-object.html#the-iframe-element
//
// One of the app's pages runs in a realm of its own. Any other content runs no script, so its
// document lives in this realm, and a realm that is started when there is something to see shows a copy.
import { fire, fireLater, fromEventLoop } from '../../base/events/dispatch.ts';
import { readGlobal } from '../../base/globals.ts';
import { requestFrame } from '../../base/loop/frames.ts';
import { delayLoadEvent, stopDelayingLoadEvent } from '../../base/loop/load-delays.ts';
import { queueTask } from '../../base/loop/tasks.ts';
import { platform } from '../../base/platform.ts';
import { asciiLower, once, splitTokens } from '../../base/webidl.ts';
import { getAttribute } from '../../dom/attributes.ts';
import { type Document, document, newDocument, type ShownElsewhere } from '../../dom/document.ts';
import { encodingOfFile } from '../../dom/document-encoding.ts';
import type { Element } from '../../dom/element.ts';
import { setTreeObserver, type TreeObserver } from '../../dom/hooks.ts';
import { markupPart } from '../../dom/lazy-parts.ts';
import { insert } from '../../dom/mutation.ts';
import type { Node } from '../../dom/node.ts';
import { parsePage } from '../../dom/parse.ts';
import { escapeMarkup } from '../../dom/serialize.ts';
import { findFirst, visitAcrossShadows } from '../../dom/tree.ts';
import { embedding, settings } from '../../host/host.ts';
import { Geometry, Page, type WindowCommand } from '../../host/protocol/index.ts';
import { call } from '../../host/services.ts';
import { mediaPart } from '../../view/css/media-part.ts';
import { hasBox } from '../../view/geometry/for-input.ts';
import { type Address, parseUrl } from '../../web/address.ts';
import { decodeText } from '../../web/encoding.ts';
import { APP_ORIGIN } from '../../web/url.ts';
import { focusedElement, moveFocus } from '../focus/focus.ts';
import { remotePart } from '../lazy-parts.ts';
import { follow } from '../window/navigation.ts';
import { setHandle } from '../window/windows.ts';
import { ContentFocus } from './content-focus.ts';
import { FrameWindow } from './frame-window.ts';
import { allows } from './hooks.ts';
import { obey, takeUnusedInput, tellFocus } from './input.ts';
import type { ToFrame, ToParent } from './notes.ts';
import { describe, keyOf } from './records.ts';
import { FrameView, type ViewOwner } from './view.ts';

type Fetch = (
  url: string,
) => Promise<{ ok: boolean; headers: Map<string, string>; bytes(): Promise<Uint8Array> }>;

/** What a file's markup was read as. */
type Format = { type: string; encoding: string };

const escapeText = (text: string) => escapeMarkup(text, /[&<>]/g);

/** What `contentWindow` answers by itself. */
const OWN_MEMBERS = 'window self closed parent top frameElement postMessage focus'.split(' ');
const XML_TYPE = /^(text|application)\/xml$|\+xml$/;
const TEXT_TYPE = /^text\/|[/+]json$|\/javascript$/;

const NOTICE_STYLE =
  'box-sizing:border-box;height:100vh;margin:0;padding:8px;display:grid;place-content:center;' +
  'background:#eee;color:#444;font:13px system-ui;text-align:center;overflow-wrap:anywhere';

/** https://html.spec.whatwg.org/multipage/document-lifecycle.html#navigate-text */
function markupFor(type: string, url: string, text: string): string {
  if (type === 'text/html' || XML_TYPE.test(type)) return text;
  if (type.startsWith('image/'))
    return `<body style="margin:0"><img src="${escapeMarkup(url, /[&"]/g)}" alt="">`;
  if (TEXT_TYPE.test(type)) return `<pre>\n${escapeText(text)}`;
  throw new Error('a frame shows only markup, text and pictures');
}

/** The keywords that both the element and the frames around it allow. */
function sandboxOf(element: Element): string[] | null {
  const [own, outer] = [getAttribute(element, 'sandbox'), settings.frame?.rights.sandbox ?? null];
  if (own === null) return outer;
  return splitTokens(asciiLower(own)).filter((keyword) => outer?.includes(keyword) ?? true);
}

/** A document that is only `html`, `head` and `body` needs no realm to show it. */
function isBlank({ body }: Document): boolean {
  const isSeen = (each: Element) =>
    each.hasAttributes() || !/^(html|head|body)$/.test(each.localName);
  return !!body && !body.$_first && !findFirst(body.$_document, isSeen);
}

const noteChange = (node: Node) => node.$_document.$_frame?.documentChanged();
const changes: TreeObserver = { children: noteChange, attribute: noteChange, data: noteChange };
/** The documents that script has been given. Observing slows every change, so it lasts only while there are any. */
const reached = new Set<Document>();

function setReached(content: Document, isReached: boolean): void {
  if (isReached) reached.add(content);
  else reached.delete(content);
  setTreeObserver(changes, reached.size > 0);
}

export class Frame implements ViewOwner, ShownElsewhere {
  readonly window = new FrameWindow(this);
  readonly focus = new ContentFocus(this);
  url = 'about:blank';
  baseUrl = document.baseURI;
  sandbox: string[] | null = null;
  /** Null while one of the app's pages runs in the frame. */
  document: Document | null = null;
  view?: FrameView;
  #isNotice = false;
  /** Whether the document has changed since its view was told. */
  #isStale = false;
  #isLoading = false;
  /** Counts the navigations, so that an earlier one can tell that it has been overtaken. */
  #navigation = 0;

  constructor(readonly element: Element) {
    this.sandbox = sandboxOf(element);
    this.#setMarkup('', 'about:blank');
  }

  /** `contentWindow`, which from now on forwards to the page that runs in the frame, if one does. */
  readonly linkedWindow = once(() => {
    remotePart().forwardWindow(this.window, () => this.view?.link, OWN_MEMBERS);
    return this.window;
  });

  /** The document, where the page around it may reach it. */
  get reachableDocument(): Document | null {
    const link = this.view?.link;
    if (link) return link.ask<Document>('get', this.window, 'document');
    if (!this.document || this.#isNotice || !allows('same-origin', this.sandbox)) return null;
    setReached(this.document, true);
    return this.document;
  }

  /** Loads what the attributes name. An empty frame that has just been inserted is loaded at once. */
  followAttributes(isNew: boolean): void {
    const markup = getAttribute(this.element, 'srcdoc');
    if (markup !== null) return this.#begin(() => this.#showMarkup(markup, 'about:srcdoc'));
    const address = getAttribute(this.element, 'src')?.trim();
    const url = (address && parseUrl(address, document.baseURI)) || parseUrl('about:blank')!;
    if (isNew && url.protocol === 'about:') fire(this.element, 'load');
    else this.navigate(url);
  }

  navigate({ href, origin, protocol }: Address): void {
    this.#begin(async (isCurrent) => {
      // Markup never runs code, so a `javascript:` address gives an empty page.
      if (protocol === 'about:' || protocol === 'javascript:')
        return this.#showMarkup('', 'about:blank');
      const isOwn = origin === APP_ORIGIN && protocol !== 'blob:';
      if (!isOwn && protocol !== 'blob:' && protocol !== 'data:')
        throw new Error('pages of other sites are not supported in a frame');
      const runsScript = isOwn && allows('scripts', sandboxOf(this.element));
      if (runsScript && (embedding || call(Page.exists, href))) return this.#runPage(href);
      const response = await readGlobal<Fetch>('fetch')(href);
      const contentType = response.headers.get('content-type') ?? '';
      const type = asciiLower(contentType).split(';')[0]!.trim();
      if (!response.ok) throw new Error(`the app has no such ${runsScript ? 'page' : 'file'}`);
      const bytes = await response.bytes();
      const encoding = encodingOfFile(bytes, contentType);
      const markup = markupFor(type, href, decodeText(bytes, encoding));
      if (isCurrent()) this.#showMarkup(markup, href, isOwn ? href : undefined, { type, encoding });
    }, href);
  }

  reload(): void {
    if (this.url === 'about:srcdoc') this.followAttributes(false);
    else this.navigate(parseUrl(this.url)!);
  }

  /** Runs a navigation in a task, unless another has begun by then. One that fails shows why. */
  #begin(load: (isCurrent: () => boolean) => unknown, url = 'about:srcdoc'): void {
    const navigation = ++this.#navigation;
    const isCurrent = () => navigation === this.#navigation;
    this.#isLoading = false;
    delayLoadEvent(this);
    const run = async () => {
      try {
        if (isCurrent()) await load(isCurrent);
      } catch (error) {
        if (isCurrent()) this.#showNotice(url, (error as Error).message);
      }
    };
    queueTask(() => void run());
  }

  #runPage(url: string): void {
    if (embedding) throw new Error("a test's page cannot load other pages");
    this.#leavePage();
    this.url = url;
    this.#open(url, true);
    this.#isLoading = true;
  }

  #showNotice(url: string, cause: string): void {
    const sentence = `Cannot show ${url.slice(0, 200)}: ${cause}.`;
    platform.console.warn(sentence);
    this.#showMarkup(`<body style="${NOTICE_STYLE}">${escapeText(sentence)}`, url);
    this.#isNotice = true;
  }

  #showMarkup(markup: string, url: string, baseUrl = document.baseURI, format?: Format): void {
    this.#leavePage();
    this.baseUrl = baseUrl;
    this.#setMarkup(markup, url, format);
    this.#isLoading = true;
    this.updateView();
    // A view tells when its pictures have come.
    if (!this.view) this.#loaded();
  }

  #setMarkup(markup: string, url: string, format?: Format): void {
    const type = format?.type ?? 'text/html';
    const isXml = XML_TYPE.test(type);
    const made = (this.document = newDocument(isXml ? type : 'text/html', (this.url = url)));
    if (isXml) markupPart().readXml(markup, made);
    else insert(made, parsePage(markup, made, true), null);
    if (!isXml) made.$_shownType = type;
    // Such markup never leaves standards mode.
    made.$_isQuirky &&= url !== 'about:srcdoc';
    made.$_encoding = format?.encoding;
    made.$_frame = this;
    this.#isStale = true;
  }

  #open(url: string, runsScript: boolean): FrameView {
    const name = getAttribute(this.element, 'name') ?? '';
    this.view = new FrameView(this, url, name, { runsScript, sandbox: this.sandbox });
    setHandle(this.view.id, this.window);
    return this.view;
  }

  #leavePage(): void {
    if (this.document) {
      this.document.$_frame = undefined;
      setReached(this.document, false);
    }
    if (this.view) setHandle(this.view.id, undefined);
    this.view?.close();
    [this.document, this.view, this.#isNotice] = [null, undefined, false];
    this.element.$_cursor = undefined;
    this.sandbox = sandboxOf(this.element);
  }

  /** The element has left the page. */
  discard(): void {
    this.#navigation++;
    this.#leavePage();
    stopDelayingLoadEvent(this);
  }

  #loaded(): void {
    this.#isLoading = false;
    stopDelayingLoadEvent(this);
    fromEventLoop(() => fire(this.element, 'load'));
  }

  documentChanged(): void {
    this.#isStale = true;
    requestFrame();
  }

  documentClosed(): void {
    const closed = this.document;
    queueTask(() => closed === this.document && this.#loaded());
  }

  /** Sends the document's changes to its view, which is started once it `must` be or can be seen. */
  updateView(must = false): void {
    if (!this.document || !this.#isStale) return;
    const isSeen = () => !settings.terminal && hasBox(this.element) && !isBlank(this.document!);
    if (!this.view && !must && !isSeen()) return;
    this.#isStale = false;
    try {
      const view = this.view ?? this.#open(this.baseUrl, false);
      view.tell({ type: 'nodes', nodes: describe(this.document) });
    } catch (error) {
      platform.console.warn(`Cannot show a frame: ${(error as Error).message}.`);
    }
  }

  measure(method: number, node: Node, args: unknown[]): unknown {
    if (!node.isConnected) return null;
    this.updateView(true);
    const answer = this.view?.ask({ type: 'measure', method, key: keyOf(node), args }) ?? null;
    if (method !== Geometry.offsetParent) return answer;
    let found: Node | null = null;
    visitAcrossShadows(node.$_document, (each) => keyOf(each) === answer && (found = each));
    return found;
  }

  scroll(method: number, node: Node, args: unknown[]): void {
    if (!node.isConnected) return;
    this.updateView(true);
    this.view?.fit();
    this.tellCopy({ type: 'scroll', method, key: keyOf(node), args });
  }

  /** Tells the realm that shows the document, if there is cause for one, once that has the latest nodes. */
  tellCopy(note: ToFrame): void {
    this.updateView();
    if (this.document) this.view?.tell(note);
  }

  /** Evaluates media queries for the viewport of a frame that shows markup. */
  matchMedia(queries: string[]): boolean[] {
    this.updateView(true);
    const answer = this.document && this.view?.ask({ type: 'matchMedia', queries });
    return (answer as boolean[] | null) ?? queries.map(() => false);
  }

  resized(): void {
    if (!this.document) return;
    mediaPart.loaded?.markStale();
    fireLater(this.window, 'resize');
  }

  hear(note: ToParent): void {
    if (note.type === 'began') {
      if (!this.document) [this.url, this.#isLoading] = [note.url, true];
      this.view!.began(note.realm);
      if (this.view!.link) this.linkedWindow();
      this.view!.fit(true);
      tellFocus(this);
    } else if (note.type === 'loaded') {
      if (this.#isLoading) this.#loaded();
    } else if (note.type === 'focus') {
      if (!note.isAutomatic || !focusedElement())
        fromEventLoop(() => moveFocus(this.element, 'script'));
    } else if (note.type === 'follow') {
      const url = parseUrl(note.url);
      if (url) this.follow(url, note.target);
    } else takeUnusedInput(this, note);
  }

  command(command: WindowCommand): void {
    obey(this, command);
  }

  /** https://html.spec.whatwg.org/multipage/browsers.html#sandboxing */
  follow(url: Address, target: string): void {
    const may = (what: string) => allows(what, this.sandbox);
    const [isOwn, isSelf] = [url.origin === APP_ORIGIN, /^(_self)?$/i.test(target)];
    if (isSelf && (isOwn || url.protocol === 'about:')) return this.navigate(url);
    const isAbove = /^_(top|parent)$/i.test(target);
    const isAllowed = isAbove
      ? may('top-navigation')
      : may('popups') && (!isOwn || may('popups-to-escape-sandbox'));
    if (!isAllowed) platform.console.warn(`The frame's sandbox does not let it open ${url.href}.`);
    else follow(url, isSelf || /^_parent$/i.test(target) ? '_self' : target);
  }
}
