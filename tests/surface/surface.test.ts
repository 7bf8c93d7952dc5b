// Records what programs are written against. A line that leaves a record is a breaking change.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { COUNTER, output, pageOf, ROOT, RVST } from '../support/command.ts';

const read = (file: string) => readFileSync(path.join(ROOT, file), 'utf8');
const filesIn = (folder: string, ending: string) =>
  readdirSync(path.join(ROOT, folder))
    .filter((name) => name.endsWith(ending))
    .map((name) => `${folder}/${name}`);
const expectRecord = (name: string, lines: string[]) =>
  expect(`${lines.join('\n')}\n`).toMatchFileSnapshot(`${name}.snap`);

test('TypeScript declarations', async () => {
  const entries = ['vite-plugin/dist/index', 'vite-plugin/dist/native'].concat(
    ['environment', 'index', 'vitest'].map((name) => `testing/dist/${name}`),
  );
  // Only what an entry leads to is public. The loop also visits what it adds.
  const reached = new Set(entries.map((name) => `js/${name}.d.ts`));
  for (const file of reached) {
    for (const [, name] of read(file).matchAll(/from "(\.\/[^"]+)\.js"/g))
      reached.add(path.posix.join(path.dirname(file), `${name}.d.ts`));
  }
  const within = (name: string) => [...reached].filter((file) => file.includes(name)).sort();
  const files = [
    ...filesIn('js/vite-plugin', '.d.ts'),
    ...within('vite-plugin'),
    ...within('testing'),
  ];
  const terminal = readdirSync(path.join(ROOT, 'js/terminal/dist'), { recursive: true });
  const declared = terminal.map(String).filter((name) => name.endsWith('.d.ts'));
  files.push(...declared.sort().map((name) => `js/terminal/dist/${name}`));
  const withoutComments = (text: string) => text.replace(/\/\*[^]*?\*\/|^\s*\/\/.*/gm, '');
  const lines = files.flatMap((file) => [`## ${file}`, ...withoutComments(read(file)).split('\n')]);
  await expectRecord(
    'typescript',
    lines.filter((line) => line.trim()),
  );
});

test('the Rust API', async () => {
  const files = [
    ...filesIn('crates/rvst-shell/src', '.rs'),
    'crates/rvst-inspect/src/snapshot.rs',
    ...filesIn('crates/rvst-inspect/src/ascii', '.rs'),
  ];
  const itemsOf = (file: string) =>
    (read(file).match(/^ *pub (fn [^{]+|(struct|enum|use|mod|type) [^{;]+|\w+: .+)/gm) ?? []).map(
      (item) => item.replace(/\s+/g, ' ').trim(),
    );
  await expectRecord(
    'rust',
    files.flatMap((file) => [`## ${file}`, ...itemsOf(file)]),
  );
});

test('commands and flags', async () => {
  const help = await output(RVST, ['--help']);
  const names = help.match(/(?<=^ {2})[a-z]\w+|--[a-z-]+/gm)!;
  await expectRecord('command', [...new Set(names)].sort());
});

test('harness commands', async () => {
  const { error } = await (await pageOf({})).ask({ cmd: '?' });
  await expectRecord('harness', error.split('the commands are ')[1].split(', '));
});

test('snapshot fields', async () => {
  const fieldsOf = (name: string, items: object[]) =>
    [...new Set(items.flatMap(Object.keys))].sort().map((field) => `${name}.${field}`);
  const scene = JSON.parse(await output(RVST, ['snapshot', COUNTER]));
  const entries = JSON.parse(await output(RVST, ['a11y', COUNTER]));
  await expectRecord('snapshot', [
    ...fieldsOf('snapshot', [scene]),
    ...fieldsOf('node', scene.nodes),
    ...fieldsOf('entry', entries),
  ]);
});
