// Writes an error for the window and the terminal, with the code that it comes from.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Problem } from '../../../bridge/src/host/dev-protocol.ts';

/** The lines around a place in a file. */
function codeFrame(file: string, line: number): string {
  const lines = readFileSync(file, 'utf8')
    .split(/\r?\n/)
    .map((text, at) => `${at + 1 === line ? '>' : ' '}${`${at + 1}`.padStart(4)} | ${text}`);
  return lines.slice(Math.max(0, line - 3), line + 2).join('\n');
}

export function explain(
  { message = '', stack = '', id, frame, loc }: Problem,
  root: string,
): string {
  const own = stack
    .split('\n')
    .find((line) => /^\s+at /.test(line) && line.includes(root) && !line.includes('node_modules'));
  const [, thrownIn, thrownAt] = /(?:\(|at )((?:[A-Z]:)?[^():]+):(\d+):\d+/.exec(own ?? '') ?? [];
  const [file, line] = loc ? [loc.file ?? id, loc.line] : [thrownIn, Number(thrownAt)];
  try {
    return stripVTControlCharacters(
      `${message}\n\n${path.relative(root, file!)}:${line}\n${frame || codeFrame(file!, line)}`,
    );
  } catch {
    return stripVTControlCharacters(message);
  }
}
