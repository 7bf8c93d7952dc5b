// Runs `rvst dev` on a scratch project.
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { harnessOf } from '../../js/bridge/tests/support/index.ts';

export async function develop(cwd: string, ...args: string[]) {
  const app = harnessOf(['dev', '--harness', '--headless', ...args], {
    cwd,
    env: { NODE_ENV: undefined, VITEST: undefined },
  });
  onTestFinished(() => app.close());
  const tree = async () => (await app.ask({ cmd: 'ascii' })).output;
  // A poll would hide a line that is no reply, and read every later reply one late.
  await tree();
  return {
    ...app,
    shows: (pattern: RegExp) => expect.poll(tree, { timeout: 60_000 }).toMatch(pattern),
    save(file: string, text: string) {
      mkdirSync(path.dirname(path.join(cwd, file)), { recursive: true });
      writeFileSync(path.join(cwd, file), text);
    },
  };
}
