// The rules that stand at the start of a sheet: `@import` and `@namespace`.
import { Css, Runtime } from '../../host/protocol/index.ts';
import { call, query } from '../../host/services.ts';
import { parseUrl } from '../../web/address.ts';
import { encodeText } from '../../web/encoding.ts';
import { type MediaList, mediaList } from './media-list.ts';
import { CSSRule, RULE_CLASSES } from './rules.ts';
import type { CSSStyleSheet } from './sheet.ts';
import { ADDRESS, BALANCED, quote, unquote } from './text.ts';

const IMPORT = new RegExp(
  String.raw`^${ADDRESS}\s*(layer(?:\(([^)]*)\)|(?![\w-])))?\s*(supports${BALANCED})?\s*(.*)$`,
  'is',
);

let edits = 0;

export class CSSImportRule extends CSSRule {
  #media?: MediaList;
  #sheet?: CSSStyleSheet | null;
  /** Where the engine finds the imported sheet once script has edited it. */
  #editedUrl?: string;

  get #parts() {
    const [, url, string, layer, layerName = '', supports, condition, media = ''] =
      IMPORT.exec(this.$_written.prelude) ?? [];
    const [href, modifiers] = [unquote(url ?? string ?? ''), [layer, supports].filter(Boolean)];
    const lead = (address = href) => [`url(${quote(address)})`, ...modifiers].join(' ');
    return { href, lead, layerName: layer && layerName.trim(), condition, media };
  }

  get href(): string {
    return this.#parts.href;
  }

  get layerName(): string | null {
    return this.#parts.layerName ?? null;
  }

  get supportsText(): string | null {
    return this.#parts.condition?.trim() ?? null;
  }

  get media(): MediaList {
    return (this.#media ??= mediaList(
      () => this.#parts.media,
      (text) => this.$_setPrelude(`${this.#parts.lead()} ${text}`),
    ));
  }

  set media(text: string) {
    this.media.mediaText = text;
  }

  get styleSheet(): CSSStyleSheet | null {
    const outer = this.parentStyleSheet;
    if (this.#sheet || !outer) return this.#sheet ?? null;
    const { condition } = this.#parts;
    const url = parseUrl(this.href, outer.$_baseUrl)?.href;
    const isWanted = url && (condition === undefined || call(Css.supports, condition));
    const text = isWanted ? query(Css.importedText, url) : null;
    return (this.#sheet = text === null ? null : outer.$_imported(this, url!, text));
  }

  /** Has the engine import this text, from an address beside the file's so that its own still resolve. */
  $_replaceSheet(url: string, text: string): void {
    if (this.#editedUrl) call(Runtime.revoke, this.#editedUrl);
    this.#editedUrl = Object.assign(parseUrl(url)!, { search: `edit=${++edits}`, hash: '' }).href;
    call(Runtime.register, this.#editedUrl, 'text/css', encodeText(text));
    this.$_parent?.$_childChanged(this);
  }

  override get $_source(): string {
    const { lead, media } = this.#parts;
    return `@import ${lead(this.#editedUrl)} ${media};`;
  }

  override get $_serializedHead(): string {
    return `@import ${this.#parts.lead()} ${this.media}`.trim();
  }
}

const NAMESPACE = new RegExp(String.raw`^(.*?)\s*${ADDRESS}$`, 'is');

export class CSSNamespaceRule extends CSSRule {
  get prefix(): string {
    return NAMESPACE.exec(this.$_written.prelude)?.[1] ?? '';
  }

  get namespaceURI(): string {
    const [, , url, string] = NAMESPACE.exec(this.$_written.prelude) ?? [];
    return unquote(url ?? string ?? '');
  }

  override get $_serializedHead(): string {
    return ['@namespace', this.prefix, `url(${quote(this.namespaceURI)})`]
      .filter(Boolean)
      .join(' ');
  }
}

Object.assign(RULE_CLASSES, { import: CSSImportRule, namespace: CSSNamespaceRule });
