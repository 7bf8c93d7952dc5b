// `rvst create`: copies a template into a new project.
import * as prompts from '@clack/prompts';
import { randomBytes } from 'node:crypto';
import {
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { Failure, messageOf, printable, UsageError } from '../errors.ts';
import { oneOf, parse } from '../flags.ts';
import { packageFolder, packageJson } from '../installation.ts';
import { adaptTauri, crateSource } from './create-tauri.ts';

const DEFAULT_NAME = 'my-app';
const FLAGS = { template: { type: 'string', short: 't' }, source: { type: 'string' } } as const;
const templatesFolder = path.join(packageFolder, 'templates');

interface Project {
  name: string;
  description: string;
  devDependencies: Record<string, string>;
}

const readProject = (folder: string) =>
  JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8')) as Project;

export async function create(args: string[]): Promise<void> {
  const { values, positionals } = parse(args, FLAGS, 1);
  const templates = readdirSync(templatesFolder);
  const chosen = oneOf('the template', values.template, templates);
  const interactive = process.stdin.isTTY && process.stderr.isTTY;
  const name = positionals[0] ?? (interactive ? await askForName() : DEFAULT_NAME);
  const folder = path.resolve(name);
  if (
    existsSync(folder) &&
    (!statSync(folder).isDirectory() || readdirSync(folder).some((each) => each !== '.git'))
  ) {
    throw new Failure(`${name} exists and is not an empty folder. Choose another name.`);
  }
  const template = chosen ?? (interactive ? await askForTemplate(templates) : 'default');
  if (values.source && template !== 'tauri')
    throw new UsageError('--source is for the tauri template');
  const crate = template === 'tauri' ? crateSource(values.source) : undefined;
  try {
    copyTemplate(path.join(templatesFolder, template), folder, crate);
  } catch (error) {
    throw new Failure(`cannot make ${name}: ${messageOf(error)}`);
  }
  const manager = /^(pnpm|yarn|bun)\//.exec(process.env.npm_config_user_agent ?? '')?.[1] ?? 'npm';
  const enter = folder === process.cwd() ? [] : [`cd ${quoted(name)}`];
  const steps = [...enter, `${manager} install`, `${manager} start`].map((step) => `  ${step}`);
  console.log(
    printable(`Made ${name} from the ${template} template. Next:\n\n${steps.join('\n')}\n`),
  );
}

function quoted(name: string): string {
  if (/^[\w.\\/:-]+$/.test(name)) return name;
  return process.platform === 'win32' ? `"${name}"` : `'${name.replaceAll("'", "'\\''")}'`;
}

function answered<T>(answer: T): Exclude<T, symbol> {
  if (prompts.isCancel(answer)) throw new Failure('cancelled; nothing was made');
  return answer as Exclude<T, symbol>;
}

async function askForName(): Promise<string> {
  const question = {
    message: 'Project name',
    placeholder: DEFAULT_NAME,
    defaultValue: DEFAULT_NAME,
  };
  return answered(await prompts.text({ ...question, output: process.stderr }));
}

async function askForTemplate(templates: string[]): Promise<string> {
  const hintFor = (name: string) => readProject(path.join(templatesFolder, name)).description;
  const options = templates.map((value) => ({ value, hint: hintFor(value) }));
  const question = { message: 'Template', options, initialValue: 'default' };
  return answered(await prompts.select({ ...question, output: process.stderr }));
}

function copyTemplate(template: string, folder: string, crate?: string): void {
  cpSync(template, folder, { recursive: true, force: false, errorOnExist: false });
  // npm leaves a file named .gitignore out of a package.
  renameSync(path.join(folder, '_gitignore'), path.join(folder, '.gitignore'));
  const project = readProject(folder);
  const slug = path
    .basename(folder)
    .toLowerCase()
    .replace(/[^a-z0-9._-]+/g, '-');
  project.name = slug.replace(/^[._-]+|-+$/g, '') || DEFAULT_NAME;
  const mark = randomBytes(4).toString('hex');
  if (crate) adaptTauri(folder, project.name, mark, crate);
  else giveId(folder, project.name, mark);
  for (const dependency of Object.keys(project.devDependencies)) {
    if (dependency.startsWith('@rvst/')) project.devDependencies[dependency] = sourceOf(dependency);
  }
  writeFileSync(path.join(folder, 'package.json'), `${JSON.stringify(project, null, 2)}\n`);
}

/** The id names the app's data, which two projects of one name must not share. */
function giveId(folder: string, name: string, mark: string): void {
  const id = `id: '${name}.${mark}'`;
  const file = path.join(
    folder,
    readdirSync(folder).find((each) => /^vite\.config\./.test(each))!,
  );
  const config = readFileSync(file, 'utf8').replace(/rvstPlugin\(\{(\s+)/, `$&${id},$1`);
  writeFileSync(file, config);
}

/** Before a release, a version range could fetch a stranger's package of the same name. */
function sourceOf(dependency: string): string {
  const { version, publishConfig } = packageJson();
  if (publishConfig) return `^${version}`;
  const name = dependency.slice('@rvst/'.length);
  const places = [
    name === 'cli' ? packageFolder : path.join(packageFolder, '..', name),
    path.join(packageFolder, 'packages', name),
  ];
  const place = places.find((each) => existsSync(path.join(each, 'package.json')));
  if (!place) throw new Error(`${dependency} is missing from this installation of RVST`);
  return `file:${place.replaceAll(path.sep, '/')}`;
}
