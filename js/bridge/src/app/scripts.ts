// Runs `<script>` elements: a page's own, and those that script creates. Markup's are inert.
import { delayLoadEvent, stopDelayingLoadEvent } from '../base/loop/load-delays.ts';
import { getAttribute, hasAttribute } from '../dom/attributes.ts';
import { document } from '../dom/document.ts';
import type { Element } from '../dom/element.ts';
import { accessor } from '../base/webidl.ts';
import { childText, findAll } from '../dom/tree.ts';
import { fire } from '../base/events/dispatch.ts';
import { host, settings } from '../host/host.ts';
import { Runtime } from '../host/protocol/index.ts';
import { call } from '../host/services.ts';
import { resolveUrl } from '../dom/reflect.ts';
import { setScriptRunner } from '../html/elements/script.ts';
import { queueTask } from '../base/loop/tasks.ts';
import { reportError } from '../base/loop/errors.ts';
import { encodeText } from '../web/encoding.ts';

const CLASSIC = /^\s*((text|application)\/(x-)?(java|ecma)script)?\s*$/i;

let current: Element | null = null;
let inlineModules = 0;

function kindOf(script: Element): 'module' | 'classic' | undefined {
  const type = getAttribute(script, 'type') ?? '';
  if (type.trim().toLowerCase() === 'module') return 'module';
  return CLASSIC.test(type) && !hasAttribute(script, 'nomodule') ? 'classic' : undefined;
}

function addressOf(script: Element): string | undefined {
  const source = getAttribute(script, 'src');
  return source === null ? undefined : resolveUrl(script, source);
}

function runClassic(script: Element): void {
  const url = addressOf(script);
  const source = url ? call(Runtime.readScript, url) : childText(script);
  const outer = current;
  current = script;
  try {
    host.evaluate(source, url ?? document.$_url);
  } finally {
    current = outer;
  }
}

function runModule(script: Element): Promise<unknown> {
  let url = addressOf(script);
  if (!url) {
    url = resolveUrl(script, `?inline-module=${settings.realm}.${++inlineModules}`);
    const body = encodeText(childText(script));
    call(Runtime.register, url, 'text/javascript', body);
  }
  return host.importModule(url);
}

/** Runs a script that has joined the page, and tells it how that went. */
async function runScript(script: Element): Promise<void> {
  const kind = kindOf(script);
  try {
    if (kind === 'classic') runClassic(script);
    else if (kind) await runModule(script);
    if (kind && hasAttribute(script, 'src')) fire(script, 'load');
  } catch (error) {
    reportError(error);
    if (hasAttribute(script, 'src')) fire(script, 'error');
  }
}

/** Runs the page's scripts in a browser's order. A module that fails may mean that the app has. */
export async function runPageScripts(survivesModules = false): Promise<void> {
  const deferred: Element[] = [];
  for (const script of findAll(document, (each) => each.$_kind.tag === 'script')) {
    const waits = hasAttribute(script, 'defer') && hasAttribute(script, 'src');
    if (kindOf(script) === 'module' || waits) deferred.push(script);
    else await runScript(script);
  }
  for (const script of deferred) {
    await (kindOf(script) === 'module' && !survivesModules ? runModule(script) : runScript(script));
  }
}

export function installScripts(): void {
  setScriptRunner((script) => {
    if (!hasAttribute(script, 'src')) return void runScript(script);
    delayLoadEvent(script);
    queueTask(() => void runScript(script).then(() => stopDelayingLoadEvent(script)));
  });
  accessor(document, 'currentScript', () => current);
}
