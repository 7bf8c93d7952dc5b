// Finds where a module's syntax is wrong, which V8 knows but Node's module API does not tell.
import { spawnSync } from 'node:child_process';
import { execPath } from 'node:process';

export function withPosition(error: SyntaxError, source: string, url: string): SyntaxError {
  const args = ['--input-type=module', '--check'];
  const { stderr } = spawnSync(execPath, args, {
    input: source,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  const [, line, indent = ''] =
    /^\[stdin\]:(\d+)\r?\n.*\r?\n([ \t]*(?=\^))?/m.exec(stderr ?? '') ?? [];
  const place = line ? `${url}:${line}:${indent.length + 1}` : `${url}:1:1`;
  error.stack = `SyntaxError: ${error.message}\n    at ${place}`;
  return error;
}
