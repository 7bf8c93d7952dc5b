// `console`, which writes to stderr since stdout carries results.
import { debugHooks } from '../base/debug-hooks.ts';
import { defineGlobal } from '../base/webidl.ts';
import { Runtime } from '../host/protocol/index.ts';
import { call } from '../host/services.ts';
import { now } from '../base/loop/clock.ts';
import { tabulate } from './console-table.ts';
import { describe, describeThrown } from './describe.ts';

const CONVERSIONS: Record<string, (value: unknown) => string> = {
  s: describe,
  o: describe,
  O: describe,
  d: (value) => `${parseInt(String(value))}`,
  i: (value) => `${parseInt(String(value))}`,
  f: (value) => `${parseFloat(String(value))}`,
  c: () => '',
};

let indent = '';
const counts = new Map<string, number>();
const timers = new Map<string, number>();

function format(values: unknown[]): string {
  const [first, ...rest] = values;
  if (typeof first !== 'string' || rest.length === 0) return values.map(describe).join(' ');
  const head = first.replace(/%([soOdifc%])/g, (whole, kind: string) => {
    if (kind === '%') return '%';
    return rest.length > 0 ? CONVERSIONS[kind]!(rest.shift()) : whole;
  });
  return [head, ...rest.map(describe)].join(' ');
}

function log(...values: unknown[]): void {
  const text = format(values);
  debugHooks.print?.(values, text);
  call(Runtime.log, text.replace(/^/gm, indent));
}

function group(...values: unknown[]): void {
  if (values.length > 0) log(...values);
  indent += '  ';
}

function timeLog(label = 'default', ...values: unknown[]): void {
  const start = timers.get(label);
  if (start === undefined) return log(`Timer '${label}' does not exist`);
  log('%s', `${label}: ${(now() - start).toFixed(3)} ms`, ...values);
}

export function installConsole(): void {
  const printers = ['log', 'info', 'debug', 'warn', 'error', 'dirxml'].map((name) => [name, log]);
  defineGlobal('console', {
    ...Object.fromEntries(printers),
    dir: (value: unknown) => log(describe(value)),
    table: (data: unknown, properties?: string[]) => log(tabulate(data, properties) ?? data),
    trace(...values: unknown[]) {
      log(describeThrown(Object.assign(new Error(format(values)), { name: 'Trace' })));
    },
    assert(condition: unknown, ...values: unknown[]) {
      if (!condition)
        log(values.length ? `Assertion failed: ${format(values)}` : 'Assertion failed');
    },
    group,
    groupCollapsed: group,
    groupEnd: () => void (indent = indent.slice(2)),
    clear: () => void (indent = ''),
    count(label = 'default') {
      counts.set(label, (counts.get(label) ?? 0) + 1);
      log(`${label}: ${counts.get(label)}`);
    },
    countReset: (label = 'default') => void counts.delete(label),
    time: (label = 'default') => void timers.set(label, now()),
    timeLog,
    timeEnd(label = 'default') {
      timeLog(label);
      timers.delete(label);
    },
  });
}
