// Follows docs/tutorial.md, with the files and the commands that the page itself gives.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { marked } from 'marked';
import { expect, test } from 'vitest';
import {
  installLocked,
  npm,
  output,
  readPicture,
  ROOT,
  RVST,
  scratch,
} from '../support/command.ts';
import { requireTools } from '../support/display.ts';

/** Each block of code, with the last name in the paragraph before it. */
function blocks() {
  const page = readFileSync(path.join(ROOT, 'docs/tutorial.md'), 'utf8');
  // Installing RVST itself is the subject of install.test.ts.
  const tokens = marked.lexer(page.slice(page.indexOf('## 2.')));
  const shown = tokens.filter(({ type }) => type !== 'space');
  return shown.flatMap((token, at) =>
    token.type === 'code'
      ? { lang: token.lang, text: token.text, file: shown[at - 1].raw.split('`').at(-2) }
      : [],
  );
}

const lines = (...commands: object[]) =>
  commands.map((each) => `${JSON.stringify(each)}\n`).join('');
const repliesIn = (text: string) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

test('the tutorial leads to an installed app that works', { timeout: 600_000 }, async (context) => {
  requireTools(context, ['dpkg-deb']);
  let cwd = scratch();
  const system = scratch();

  async function run(command: string): Promise<string> {
    const [program, ...args] = command.split(' ');
    if (program === 'rvst') return output(RVST, args, { cwd });
    if (program === 'cd') cwd = path.join(cwd, args[0]);
    else if (command === 'npm install') await installLocked(cwd);
    else if (command === 'npm start') {
      const input = lines({ cmd: 'ascii' });
      const shown = await output(RVST, ['dev', '--headless', '--harness'], { cwd, input });
      expect(shown).toContain('Add one');
    } else if (program === 'npm') return npm(cwd, ...args);
    else if (command.startsWith('sudo apt install ')) {
      const file = args[2].replace('amd64', process.arch === 'arm64' ? 'arm64' : 'amd64');
      await output('dpkg-deb', ['--extract', file, system], { cwd });
    } else throw new Error(`this test cannot run ${command}`);
    return '';
  }

  let printed = '';
  for (const { lang, text, file } of blocks()) {
    if (lang === 'sh') for (const command of text.split('\n')) printed = await run(command);
    else if (lang === 'text') expect(printed).toBe(`${text}\n`);
    else {
      const place = path.join(cwd, file!);
      mkdirSync(path.dirname(place), { recursive: true });
      writeFileSync(place, `${text}\n`);
    }
  }

  const config = { headless: true, control: 'harness', clock: 'virtual', dataDir: scratch() };
  const use = async (program: string, ...commands: object[]) =>
    repliesIn(
      await output(program, [], {
        env: { RVST_CONFIG: JSON.stringify(config) },
        input: lines(...commands),
      }),
    );
  const sun = { cmd: 'wait', for: { role: 'img', name: 'sun.svg' } };
  const chosen = await use(
    path.join(cwd, 'release/com.example.album'),
    { cmd: 'answer_dialog', answer: path.join(cwd, 'tests/pictures') },
    { cmd: 'menu', path: ['File', 'Open folder'] },
    sun,
  );
  expect(chosen).toMatchObject([{ ok: true }, { ok: true }, { ok: true }]);

  // The installed app has the same id, and so remembers the folder.
  const shot = path.join(system, 'shot.png');
  await use(
    path.join(system, 'usr/bin/com.example.album'),
    sun,
    { cmd: 'wait', ms: 500 },
    { cmd: 'screenshot', path: shot },
  );
  expect(readPicture(shot).at(110, 170)).toEqual([255, 165, 0]);
});
