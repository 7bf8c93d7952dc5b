// The one-shot commands. Each is one harness command, run headless on the virtual clock.
import {
  configFrom,
  oneOf,
  parse,
  settleOf,
  SHARED_FLAGS,
  wantsColor,
  type SharedFlags,
} from '../flags.ts';
import { launch } from '../hosts/launch.ts';

const TEXT = { type: 'string' } as const;
const FLAGS = { ...SHARED_FLAGS, settle: TEXT };
const TREES = ['tree', 'tree:css', 'tree:layout', 'tree:full', 'css', 'layout', 'full'];
const MODES = [...TREES, 'structure', 'render', 'overlay', 'validate'];
const CATEGORIES = ['diagnostics', 'layout', 'a11y', 'contrast', 'heatmap', 'all'];

function once(
  paths: string[],
  flags: SharedFlags & { settle?: string },
  command: object,
  print: string,
) {
  const config = configFrom(flags);
  const settle = settleOf(flags.settle);
  const control = { once: { settle, command, print } };
  return launch(paths, { ...config, clock: config.clock ?? 'virtual', headless: true, control });
}

export function snapshot(args: string[]): Promise<void> {
  const { values, positionals } = parse(args, FLAGS, 2);
  return once(positionals, values, { cmd: 'snapshot', full: true, nested: true }, 'snapshot');
}

export function a11y(args: string[]): Promise<void> {
  const { values, positionals } = parse(args, FLAGS, 2);
  return once(positionals, values, { cmd: 'accessibility_tree' }, 'nodes');
}

export function ascii(args: string[]): Promise<void> {
  const { values, positionals } = parse(args, { ...FLAGS, mode: TEXT, filter: TEXT }, 2);
  const mode = oneOf('--mode', values.mode, MODES);
  return once(
    positionals,
    values,
    { cmd: 'ascii', mode, filter: values.filter, color: wantsColor() },
    'output',
  );
}

export function screenshot(args: string[]): Promise<void> {
  const { values, positionals } = parse(args, { ...FLAGS, out: { ...TEXT, short: 'o' } }, 2);
  return once(
    positionals,
    values,
    { cmd: 'screenshot', path: values.out ?? 'screenshot.png' },
    'path',
  );
}

export function analyze(args: string[]): Promise<void> {
  const flags = { ...FLAGS, json: { type: 'boolean' }, 'fail-on': TEXT } as const;
  const { values, positionals } = parse(args, flags, 3);
  const [first = ''] = positionals;
  const isCategory = CATEGORIES.includes(first) || (/^\w+$/.test(first) && !exists(first));
  const command = {
    cmd: 'analyze',
    type: isCategory ? oneOf('the category', positionals.shift(), CATEGORIES) : 'all',
    fail_on: oneOf('--fail-on', values['fail-on'], ['warning', 'error']),
    color: wantsColor(),
  };
  return once(positionals, values, command, values.json ? 'findings' : 'output');
}

const exists = (path: string) => process.getBuiltinModule('node:fs').existsSync(path);
