// Builds the addon and the packaged apps' runtime, and puts them where the command looks.
import { NapiCli } from '@napi-rs/cli';
import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import path from 'node:path';
import { writeNativeLicenses } from './licenses.ts';

export const NATIVE = 'js/cli/native';

const ABIS: Record<string, string> = { linux: '-gnu', win32: '-msvc' };
export const platformName = `${process.platform}-${process.arch}${ABIS[process.platform] ?? ''}`;
export const LAUNCHER = process.platform === 'win32' ? 'rvst-launcher.exe' : 'rvst-launcher';
const LIBRARIES: Record<string, string> = { win32: 'rvst_napi.dll', darwin: 'librvst_napi.dylib' };

const output = (program: string, ...args: string[]) =>
  execFileSync(program, args, { encoding: 'utf8', maxBuffer: 1 << 28 });

function targetFolder(): string {
  const metadata = output('cargo', 'metadata', '--format-version=1', '--no-deps');
  return (JSON.parse(metadata) as { target_directory: string }).target_directory;
}

/** Renames into place, since overwriting a library that a running app has mapped crashes it. */
function install(file: string, name: string): void {
  copyFileSync(file, path.join(NATIVE, `${name}.new`));
  renameSync(path.join(NATIVE, `${name}.new`), path.join(NATIVE, name));
}

/**
 * GCC's defaults merge the ends of QuickJS's opcodes and inline little into so large a function.
 * Without them script runs a tenth faster.
 */
function tuneCompiler(): void {
  const { CC = 'cc', CFLAGS = '' } = process.env;
  const { stdout } = spawnSync(CC, ['--version'], { encoding: 'utf8' });
  if (!stdout?.includes('Free Software Foundation')) return;
  const inlining = '--param=large-function-growth=1000 --param=inline-unit-growth=100';
  process.env.CFLAGS = `-fno-semantic-interposition -fno-gcse -fno-crossjumping ${inlining} ${CFLAGS}`;
}

export async function buildNative(optimize: boolean, profile = 'release'): Promise<void> {
  mkdirSync(NATIVE, { recursive: true });
  writeNativeLicenses(NATIVE);
  const addon = `rvst.${platformName}.node`;
  if (!optimize) {
    // Plain cargo, so that the tests share every compiled dependency with this build.
    execFileSync('cargo', ['build', '--workspace'], { stdio: 'inherit' });
    const built = path.join(targetFolder(), 'debug');
    install(path.join(built, LIBRARIES[process.platform] ?? 'librvst_napi.so'), addon);
    return install(path.join(built, LAUNCHER), LAUNCHER);
  }
  tuneCompiler();
  const target = output('rustc', '--print', 'host-tuple').trim();
  const staging = path.resolve(NATIVE, 'staging');
  const { task } = await new NapiCli().build({
    ...(profile === 'release' ? { release: true } : { profile }),
    platform: true,
    noJsBinding: true,
    target,
    package: 'rvst-napi',
    packageJsonPath: 'js/cli/package.json',
    outputDir: staging,
    cargoOptions: ['--package', 'rvst-launcher'],
  });
  await task;
  install(path.join(staging, addon), addon);
  install(path.join(targetFolder(), target, profile, LAUNCHER), LAUNCHER);
  rmSync(staging, { recursive: true });
}
