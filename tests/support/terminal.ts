// Runs programs in a real pseudo-terminal, and reads the screen with a terminal emulator.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { spawn } from '@lydell/node-pty';
import xterm from '@xterm/headless';
import { expect, onTestFinished, vi } from 'vitest';
import { ROOT, RVST, scratch } from './command.ts';

export const KEYS = {
  up: '\x1b[A',
  down: '\x1b[B',
  right: '\x1b[C',
  left: '\x1b[D',
  shiftTab: '\x1b[Z',
  backspace: '\x7f',
  escape: '\x1b',
};
export const control = (letter: string) => String.fromCharCode(letter.charCodeAt(0) & 31);
export const paste = (text: string) => `\x1b[200~${text}\x1b[201~`;

export interface TerminalOptions {
  columns?: number;
  rows?: number;
  cwd?: string;
  env?: object;
  /** What the terminal answers when it is asked for its background. Without it, nothing. */
  background?: string;
}

const PATIENTLY = { timeout: 60_000, interval: 20 };
const UNSET = ['NO_COLOR', 'FORCE_COLOR', 'COLORFGBG', 'NODE_ENV'];

export function openTerminal(program: string, args: string[], options: TerminalOptions = {}) {
  const { columns: cols = 60, rows = 20, cwd, background } = options;
  const inherited = Object.entries(process.env).filter(([name]) => !UNSET.includes(name));
  const env: any = {
    ...Object.fromEntries(inherited),
    TERM: 'xterm-256color',
    COLORTERM: 'truecolor',
    ...options.env,
  };
  const emulator = new xterm.Terminal({ cols, rows, allowProposedApi: true, scrollback: 5000 });
  const child = spawn(program, args, { name: env.TERM, cols, rows, cwd, env });
  let [received, showsCursor, status] = ['', true, undefined as number | undefined];

  emulator.onData((answer) => child.write(answer));
  emulator.parser.registerOscHandler(11, () => {
    if (background) child.write(`\x1b]11;rgb:${background}\x1b\\`);
    return true;
  });
  for (const final of 'hl') {
    emulator.parser.registerCsiHandler({ prefix: '?', final }, (modes) => {
      if (modes.includes(25)) showsCursor = final === 'h';
      return false;
    });
  }
  child.onData((data) => emulator.write(data, () => (received += data)));
  const exited = new Promise<number>((resolve) =>
    child.onExit(({ exitCode, signal }) => {
      status = signal ? 128 + signal : exitCode;
      emulator.write('', () => resolve(status!));
    }),
  );
  onTestFinished(() => void (status === undefined && child.kill('SIGKILL')));

  const buffer = () => emulator.buffer.active;
  /** Every line, the scrollback included, without the blank ones at the end. */
  const lines = () =>
    Array.from({ length: buffer().length }, (_, y) => buffer().getLine(y)!.translateToString())
      .map((line) => line.trimEnd())
      .join('\n')
      .trimEnd()
      .split('\n');

  /** The column and the row of the screen at which a text begins. */
  function find(text: string): [number, number] {
    for (let y = 0; y < emulator.rows; y++) {
      const line = buffer().getLine(buffer().baseY + y)!;
      for (let x = 0; x < emulator.cols; x++) {
        const begins = line.getCell(x)!.getWidth() > 0;
        if (begins && line.translateToString(false, x).startsWith(text)) return [x, y];
      }
    }
    throw new Error(`"${text}" is not on the screen:\n${lines().join('\n')}`);
  }

  function mouse(code: number, text: string, ending = 'M'): void {
    const [x, y] = find(text);
    child.write(`\x1b[<${code};${x + 1};${y + 1}${ending}`);
  }

  /** How the first character of a text looks. A colour is an entry of the palette, or hex. */
  function styleOf(text: string) {
    const [x, y] = find(text);
    const cell = buffer()
      .getLine(buffer().baseY + y)!
      .getCell(x)!;
    const color = (isDefault: boolean, isExact: boolean, value: number) =>
      isDefault ? null : isExact ? `#${value.toString(16).padStart(6, '0')}` : value;
    return {
      color: color(cell.isFgDefault(), cell.isFgRGB(), cell.getFgColor()),
      background: color(cell.isBgDefault(), cell.isBgRGB(), cell.getBgColor()),
      bold: !!cell.isBold(),
      dim: !!cell.isDim(),
      inverse: !!cell.isInverse(),
      underline: !!cell.isUnderline(),
    };
  }

  const until = <T>(check: () => T) => vi.waitFor(check, PATIENTLY);
  return {
    pid: child.pid,
    exited,
    lines,
    find,
    styleOf,
    until,
    /** All that the program has written so far. */
    received: () => received,
    cursor: () => (showsCursor ? [buffer().cursorX, buffer().cursorY] : null),
    modes: () => ({
      screen: buffer().type,
      mouse: emulator.modes.mouseTrackingMode,
      paste: emulator.modes.bracketedPasteMode,
      wraps: emulator.modes.wraparoundMode,
      showsCursor,
    }),
    type: (text: string) => child.write(text),
    hover: (text: string) => mouse(35, text),
    wheelDown: (text: string) => mouse(65, text),
    click(text: string) {
      mouse(0, text);
      mouse(0, text, 'm');
    },
    resize(columns: number, height: number) {
      emulator.resize(columns, height);
      child.resize(columns, height);
    },
    /** Waits until the text is somewhere in the terminal. */
    shows: (text: string | RegExp) => until(() => expect(lines().join('\n')).toMatch(text)),
    /** Waits until these are all its lines. */
    showsOnly: (wanted: unknown[]) => until(() => expect(lines()).toEqual(wanted)),
  };
}

/** The modes of a terminal that no program has changed. */
export const UNTOUCHED = {
  screen: 'normal',
  mouse: 'none',
  paste: false,
  wraps: true,
  showsCursor: true,
};

const SCENES = path.join(ROOT, 'tests/apps/terminal/dist');

/** An app that runs a script, in which `lib` is `@rvst/terminal` with the scenes. */
export function sceneApp(script: string): string {
  const read = (name: string) => readFileSync(path.join(SCENES, name));
  if (!existsSync(SCENES)) throw new Error('tests/apps/terminal is not built; run `npm test`');
  const folder = scratch({
    'package.json': '{"type":"module"}',
    'app.js': `import * as lib from './lib.js';\n${script}`,
    'lib.js': read('app.js'),
    'app.css': read('app.css'),
  });
  return path.join(folder, 'app.js');
}

/** An app of markup, a sheet and a script. */
export function pageApp(html: string, css = '', script = ''): string {
  const code = `document.body.innerHTML = ${JSON.stringify(html)};\n${script}`;
  return path.join(scratch({ 'app.js': code, 'app.css': css }), 'app.js');
}

export function runInTerminal(engine: string, app: string, options?: TerminalOptions) {
  const args = ['run', '--terminal', '--engine', engine, '--data-dir', scratch(), app];
  return openTerminal(RVST, args, options);
}
