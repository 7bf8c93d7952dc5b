// Hands what a worker prints to its owner, and so in the end to the page's debugger.
import { debugHooks } from '../base/debug-hooks.ts';
import { readGlobal } from '../base/globals.ts';
import { Workers } from '../host/protocol/index.ts';
import { call, onMessage } from '../host/services.ts';

export function forwardConsole(): void {
  const console = readGlobal<Record<string, (...values: unknown[]) => void>>('console');
  for (const [name, method] of Object.entries(console)) {
    // A group of the worker's must not take in the page's messages.
    const kind = /^(group|table)/.test(name) ? 'log' : name;
    console[name] = (...values) => {
      debugHooks.print = (_, text) => void call(Workers.reportConsole, kind, text);
      method(...values);
    };
  }
  onMessage('workerConsole', (message) => void call(Workers.reportConsole, ...message));
}
