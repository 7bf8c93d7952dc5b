// `rvst build`: builds the project in the current folder with its own Vite.
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Vite from 'vite';
import { Failure, messageOf } from '../errors.ts';
import { parse } from '../flags.ts';

export async function projectVite(): Promise<typeof Vite> {
  let file;
  try {
    file = createRequire(path.resolve('package.json')).resolve('vite');
  } catch {
    throw new Failure("cannot find Vite. Run this in the project's folder, after `npm install`.");
  }
  return (await import(pathToFileURL(file).href)) as typeof Vite;
}

export async function build(args: string[]): Promise<void> {
  const { values } = parse(args, { mode: { type: 'string' } }, 0);
  const vite = await projectVite();
  const { Console } = await import('node:console');
  const customLogger = vite.createLogger('info', { console: new Console(process.stderr) });
  try {
    const builder = await vite.createBuilder({ mode: values.mode, customLogger }, null);
    await builder.buildApp();
  } catch (error) {
    const { stripVTControlCharacters } = await import('node:util');
    throw new Failure(stripVTControlCharacters(messageOf(error)));
  }
}
