// Runs the other programs that packaging needs. None goes through a shell.
import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { Failure } from '../errors.ts';
import type { Target } from './targets.ts';

/** What the program prints goes to stderr, since stdout lists what was written. */
function run(program: string, args: string[], options: SpawnSyncOptions, ifMissing: string): void {
  const { error, status, signal } = spawnSync(program, args, { ...options, stdio: [0, 2, 2] });
  if (error && 'code' in error && error.code === 'ENOENT') throw new Failure(ifMissing);
  if (error) throw new Failure(`cannot run ${program}: ${error.message}`);
  const name = program === process.execPath ? args[0] : program;
  if (status !== 0) throw new Failure(`${name} ended with ${signal ?? `status ${status}`}`);
}

export function makensis(script: string, ...flags: string[]): void {
  // NSIS's own installer does not put it on the PATH.
  const programs = process.env['ProgramFiles(x86)'];
  const usual = programs && path.join(programs, 'NSIS', 'makensis.exe');
  run(
    usual && existsSync(usual) ? usual : 'makensis',
    ['-V1', '-NOCONFIG', '-INPUTCHARSET', 'UTF8', ...flags, path.basename(script)],
    // It reads file names by the locale.
    {
      cwd: path.dirname(script),
      env: { ...process.env, LC_ALL: process.platform === 'darwin' ? 'en_US.UTF-8' : 'C.UTF-8' },
    },
    '--format nsis needs makensis, which is not on the PATH. It comes with NSIS 3.08 or later: ' +
      '`apt install nsis`, `brew install makensis` or `winget install NSIS.NSIS`.',
  );
}

export function hdiutil(folder: string, volume: string, image: string): void {
  run(
    'hdiutil',
    ['create', '-volname', volume, '-srcfolder', folder, '-fs', 'HFS+', '-format', 'UDZO', image],
    {},
    '--format dmg needs hdiutil, which only macOS has. Elsewhere use --format tar.',
  );
}

/** Runs the developer's own program on a file or a bundle, which that signs in place. */
export function sign(hook: string, file: string, target: Target): void {
  const isScript = /\.[cm]?js$/i.test(hook);
  const local = path.resolve(hook);
  const missing = `there is no program at ${hook} to sign with`;
  if (isScript && !existsSync(local)) throw new Failure(missing);
  const program = existsSync(local) ? local : hook;
  const env = { ...process.env, RVST_TARGET: target };
  if (isScript) run(process.execPath, [program, file], { env }, missing);
  else run(program, [file], { env }, missing);
}
