// Writes the manual's reference pages from the Vite plugin's types and their comments.
import { readFileSync } from 'node:fs';
import ts from 'typescript';

const API_FILES = ['native.d.ts', 'native-system.d.ts', 'native-menus.d.ts'];

/** These get no heading, since their members are listed under `rvst` and `fs`. */
const PARTS = [
  'NativeApi',
  'WorkerApi',
  'FileOperations',
  'AsyncFileOperations',
  'LaterFileOperations',
];

/** The page that explains each object of the API, and each option that needs one. */
const GUIDES: Record<string, string> = {
  rvst: 'windows.md',
  app: 'system.md',
  fs: 'files.md',
  dialog: 'files.md#dialogs',
  shell: 'system.md#other-programs',
  sql: 'storing-data.md#sql',
  secrets: 'storing-data.md#secrets',
  updater: 'updates.md',
  menu: 'menus.md#menus',
  tray: 'menus.md#the-tray',
  shortcuts: 'menus.md#shortcuts',
  'rvst.terminal': 'terminal.md',
  id: 'storing-data.md#the-apps-id',
  locales: 'intl.md#locales',
  engine: 'engines.md',
  runtime: 'rust.md#while-you-edit',
  singleInstance: 'system.md#one-instance',
  fileTypes: 'installers.md#file-types-and-url-schemes',
  updates: 'updates.md',
  window: 'windows.md#the-first-window',
};

type Declaration = ts.InterfaceDeclaration | ts.TypeAliasDeclaration;
type Declarations = Map<string, Declaration>;

function declarationsIn(...files: string[]): Declarations {
  const found: Declarations = new Map();
  const visit = (node: ts.Node): void => {
    if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node))
      found.set(node.name.text, node);
    else node.forEachChild(visit);
  };
  for (const file of files) {
    const text = readFileSync(`js/vite-plugin/${file}`, 'utf8');
    visit(ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true));
  }
  return found;
}

const oneLine = (text: string) => text.replace(/\s+/g, ' ').trim();

const commentOf = (node: ts.Node) =>
  oneLine(ts.getTextOfJSDocComment(ts.getJSDocCommentsAndTags(node)[0]?.comment) ?? '');

const codeOf = (node: ts.Node) =>
  oneLine(node.getText().replace(/\/\/.*/g, ''))
    .replace(/^(readonly|\|) |;$/g, '')
    .replace(/(?<=\() |, (?=\))|;(?= })/g, '');

const basesOf = (type: Declaration) =>
  ts.isInterfaceDeclaration(type)
    ? (type.heritageClauses?.[0]?.types.map((base) => base.getText()) ?? [])
    : [];

/** Inherited members come first. */
function membersOf(types: Declarations, name: string): ts.TypeElement[] {
  const type = types.get(name);
  if (!type || !ts.isInterfaceDeclaration(type)) return [];
  return [...basesOf(type).flatMap((base) => membersOf(types, base)), ...type.members];
}

const nameOf = (member: ts.TypeElement) => member.name!.getText();
const typeOf = (member: ts.TypeElement) =>
  ts.isPropertySignature(member) && member.type ? codeOf(member.type) : '';

function list(members: ts.TypeElement[], prefix = ''): string {
  const items = members.map((member) => {
    const comment = commentOf(member);
    if (!comment && ts.isMethodSignature(member))
      throw new Error(`${prefix}${nameOf(member)} needs a comment, for the manual`);
    return `- \`${prefix}${codeOf(member)}\`${comment && `<br>${comment}`}`;
  });
  return items.join('\n');
}

const guideTo = (name: string) => (GUIDES[name] ? `See [the guide](${GUIDES[name]}).` : '');
const paragraphs = (...parts: string[]) => `${parts.filter(Boolean).join('\n\n')}\n`;
const banner = (source: string) =>
  `<!-- Written by \`npm run generate\`. To change it, edit the comments in js/vite-plugin/${source}. -->`;

function nativeApi(): string {
  const types = declarationsIn(...API_FILES);
  const globals = declarationsIn('client.d.ts');
  const all = membersOf(types, 'NativeApi');
  const objects = all.filter((member) => types.has(typeOf(member)));
  const section = (name: string, type: string, members = membersOf(types, type)) => [
    `## \`${name}\``,
    `${commentOf(types.get(type)!)} ${guideTo(name)}`,
    list(members, `${name}.`),
  ];
  const shown = new Set([...PARTS, ...objects.map(typeOf)]);

  const others = [...types].filter(([name]) => !shown.has(name));
  const inWorkers = membersOf(types, 'WorkerApi').map((member) => `\`${nameOf(member)}\``);

  return paragraphs(
    banner('*.d.ts'),
    '# Native API reference',
    "An app reaches the desktop through the web's own APIs where there is one, and through this module for the rest. It works the same on both [engines](engines.md).",
    "```js\nimport { rvst, fs, dialog, invoke } from '@rvst/vite-plugin/native';\n```",
    `\`rvst\` is also the global \`__rvst\`. To give the global and the events their types, add \`@rvst/vite-plugin/client\` to \`types\` in \`tsconfig.json\`, as the templates do. A worker has only ${new Intl.ListFormat('en-GB').format(inWorkers)}. A failure is an \`Error\` with a \`code\`. [Platforms](platforms.md) says what differs between systems, and what has been tested.`,
    ...section(
      'rvst',
      'NativeApi',
      all.filter((member) => !objects.includes(member)),
    ),
    // An object that may be missing has no export of its own.
    ...objects.flatMap((member) =>
      section(`${member.questionToken ? 'rvst.' : ''}${nameOf(member)}`, typeOf(member)),
    ),
    '## Events on `window`',
    list(membersOf(globals, 'WindowEventMap')),
    '## Additions to `File`',
    list(membersOf(globals, 'File')),
    '## Types',
    ...others.flatMap(([name, type]) => [
      `### \`${name}\``,
      commentOf(type),
      ...basesOf(type).map((base) => `It extends \`${base}\`.`),
      ts.isTypeAliasDeclaration(type) ? `\`${codeOf(type.type)}\`` : list([...type.members]),
    ]),
  );
}

function pluginOptions(): string {
  const types = declarationsIn('src/options.ts');
  const cell = (text: string) => text.replaceAll('|', '\\|');
  const rows = (type: string, prefix: string): string[] =>
    membersOf(types, type).flatMap((member) => {
      const name = prefix + nameOf(member);
      const own = typeOf(member);
      const inner = types.get(own.replace('[]', ''));
      const comment = commentOf(member) || (inner && commentOf(inner));
      if (!comment) throw new Error(`the option ${name} needs a comment, for the manual`);
      const shape = inner ? own.replace(inner.name.text, 'object') : own;
      return [
        `| \`${name}\` | \`${cell(shape)}\` | ${cell(comment)} ${guideTo(name)} |`,
        ...(inner ? rows(inner.name.text, `${name}${own.endsWith('[]') ? '[]' : ''}.`) : []),
      ];
    });

  return paragraphs(
    banner('src/options.ts'),
    '# Plugin options',
    'Give these to `rvstPlugin` in `vite.config.ts`. You can leave any of them out. [The tutorial](tutorial.md#2-create-the-project) has an example.',
    ['| Option | Type | Meaning |', '| - | - | - |', ...rows('RvstOptions', '')].join('\n'),
  );
}

export const generateReference = (): [file: string, text: string][] => [
  ['docs/native-api.md', nativeApi()],
  ['docs/plugin-options.md', pluginOptions()],
];
