// What `rvst create` changes in the Rust half of a Tauri project.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Failure } from '../errors.ts';
import { packageFolder } from '../installation.ts';

const PROFILES = `
# RVST draws slowly unless it is optimized. Your own code still builds quickly.
[profile.dev.package."*"]
opt-level = 2
debug = false

[profile.release]
lto = true
codegen-units = 1
strip = true
`;

/** Where Cargo finds `tauri-runtime-rvst`, as the inside of a dependency's table. */
export function crateSource(given: string | undefined): string {
  if (given && /^[a-z+]+:\/\//.test(given)) return `git = ${JSON.stringify(given)}`;
  const crate = path.resolve(given ?? path.join(packageFolder, '../..'), 'tauri');
  if (existsSync(path.join(crate, 'Cargo.toml')))
    return `path = ${JSON.stringify(crate.replaceAll(path.sep, '/'))}`;
  throw new Failure(
    `${given ?? 'this installation of RVST'} does not have RVST's Rust. ` +
      "Give the git URL of RVST's repository, or a clone of it, as --source.",
  );
}

function edit(file: string, change: (text: string) => string): void {
  writeFileSync(file, change(readFileSync(file, 'utf8')));
}

/** `mark` keeps two projects of one name from sharing their data. */
export function adaptTauri(folder: string, name: string, mark: string, source: string): void {
  const detach = (manifest: string) =>
    manifest
      .replace(/^workspace = .*\r?\n/m, '')
      .replace(/(?<=^tauri-runtime-rvst = ).*/m, () => `{ ${source} }`);
  edit(path.join(folder, 'src-tauri/Cargo.toml'), (manifest) => detach(manifest) + PROFILES);
  // D-Bus takes it as a name, no part of which may begin with a digit.
  const identifier = `app.rvst.${name.replace(/[._]/g, '-').replace(/^\d/, 'a$&')}-${mark}`;
  edit(path.join(folder, 'src-tauri/tauri.conf.json'), (config) =>
    config
      .replace(/(?<="identifier": )".*"/, JSON.stringify(identifier))
      .replace(/(?<="productName": )".*"/, JSON.stringify(name)),
  );
}
