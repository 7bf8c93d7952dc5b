// The commands whose meaning differs for an app in a terminal.
import { Terminal } from '../../host/protocol/index.ts';
import { query } from '../../host/services.ts';
import { CELL, resizeInCells } from '../terminal/cells.ts';
import { viewport } from '../../view/viewport.ts';
import { type Command, integerArg, CommandError, type Reply } from './command.ts';
import { settle } from './waiting.ts';

const NEED_PIXELS = ['screenshot', 'compare_pixels'];
const PIXEL_MODES = ['overlay', 'validate'];

function asksForScreen({ cmd, mode, filter }: Command): boolean {
  return cmd === 'screen' || (cmd === 'ascii' && (mode === 'render' || !(mode ?? filter)));
}

/** Answers a command, unless it means the same as in a window. */
export async function inTerminal(command: Command): Promise<Reply | undefined> {
  if (NEED_PIXELS.includes(command.cmd) || PIXEL_MODES.includes(command.mode as string)) {
    throw new CommandError('a terminal has no pixels; "screen" gives its text');
  }
  if (asksForScreen(command)) {
    await settle();
    return query(Terminal.screen);
  }
  if (command.cmd !== 'resize') return undefined;
  resizeInCells(integerArg(command, 'width', 1, 2048), integerArg(command, 'height', 1, 1024));
  await settle();
  const { width, height } = viewport;
  const [columns, rows] = [width / CELL.width, height / CELL.height];
  return { viewport_w: width, viewport_h: height, columns, rows };
}
