// The platforms that an app can be packaged for, and where the binaries of each are.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { Failure } from '../errors.ts';
import { nativeFolder, packageFolder, packageJson } from '../installation.ts';

export const TARGETS = [
  'linux-x64',
  'linux-arm64',
  'win32-x64',
  'darwin-x64',
  'darwin-arm64',
] as const;

export type Target = (typeof TARGETS)[number];
export type System = 'linux' | 'win32' | 'darwin';

export const HOST = `${process.platform}-${process.arch}` as Target;
export const systemOf = (target: Target) => target.split('-')[0] as System;
export const programName = (name: string, target: Target) =>
  systemOf(target) === 'win32' ? `${name}.exe` : name;

export interface Binaries {
  launcher: string;
  addon: string;
  /** Those of the crates and fonts in both. */
  licenses: string;
}

const ABIS = { linux: '-gnu', win32: '-msvc', darwin: '' };

/** Looks in the project first, since the command may be installed globally. */
function installedFolder(name: string, target: Target): string {
  const { version, publishConfig } = packageJson();
  // npm refuses another platform's package without --force, so it must not be saved either.
  const advice = publishConfig
    ? `Run \`npm install --no-save --force ${name}@${version}\`.`
    : `Make its tarball with \`npm run pack\` on ${target}, and give that to \`npm install --no-save --force\`.`;
  const folder = [process.cwd(), packageFolder]
    .flatMap((from) => createRequire(path.join(from, 'package.json')).resolve.paths(name) ?? [])
    .map((modules) => path.join(modules, name))
    .find((each) => existsSync(path.join(each, 'package.json')));
  if (!folder) throw new Failure(`packaging for ${target} needs the package ${name}. ${advice}`);
  const found = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8')) as {
    version: string;
  };
  // Bytecode runs only on the runtime of the same version.
  if (found.version !== version)
    throw new Failure(`${name} is ${found.version}, and this command is ${version}. ${advice}`);
  return folder;
}

export function binariesFor(target: Target): Binaries {
  const platform = target + ABIS[systemOf(target)];
  const folder =
    (target === HOST && nativeFolder()) || installedFolder(`@rvst/cli-${platform}`, target);
  return {
    launcher: path.join(folder, programName('rvst-launcher', target)),
    addon: path.join(folder, `rvst.${platform}.node`),
    licenses: path.join(folder, 'licenses.txt'),
  };
}

const ELF_MACHINES: Record<number, Target> = { 0x3e: 'linux-x64', 0xb7: 'linux-arm64' };
const PE_MACHINES: Record<number, Target> = { 0x8664: 'win32-x64' };
const MACH_CPUS: Record<number, Target> = { 0x1000007: 'darwin-x64', 0x100000c: 'darwin-arm64' };

/** The targets that the header of a program or a library names. */
export function targetsOf(bytes: Buffer): (Target | undefined)[] {
  if (bytes.length < 64) return [];
  const magic = bytes.readUInt32BE();
  if (magic === 0x7f454c46) return [ELF_MACHINES[bytes.readUInt16LE(18)]];
  if (magic === 0xcffaedfe) return [MACH_CPUS[bytes.readUInt32LE(4)]];
  // A universal binary lists its processors. Three entries fit in the bytes that are known to exist.
  if (magic === 0xcafebabe)
    return [8, 28, 48]
      .slice(0, bytes.readUInt32BE(4))
      .map((at) => MACH_CPUS[bytes.readUInt32BE(at)]);
  const machineAt = bytes.readUInt32LE(0x3c) + 4;
  const isPe = magic >>> 16 === 0x4d5a && machineAt + 2 <= bytes.length;
  return isPe ? [PE_MACHINES[bytes.readUInt16LE(machineAt)]] : [];
}

export const isBuiltFor = (file: string, target: Target) =>
  targetsOf(readFileSync(file)).includes(target);
