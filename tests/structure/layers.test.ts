// The parts of RVST point one way. ESLint holds the bridge's layers to that; this holds the rest.
import path from 'node:path';
import { build } from 'rolldown';
import { expect, test } from 'vitest';
import { realmBundle } from '../../scripts/bundle.ts';
import { output, ROOT } from '../support/command.ts';

/** What each crate may stand on, besides `core`. A new edge is a decision, so it is made here. */
const EDGES: Record<string, string> = {
  core: '',
  bytecode: '',
  compiler: 'bytecode',
  protocol: '',
  'display-list': '',
  image: '',
  text: '',
  tree: '',
  style: 'protocol tree',
  layout: 'style text tree',
  paint: 'display-list image layout style text tree',
  'render-cpu': 'display-list',
  'render-wgpu': 'display-list render-cpu',
  engine: 'display-list image layout paint protocol render-cpu style text tree',
  inspect: 'display-list engine image layout paint protocol render-cpu style tree',
  terminal: 'display-list layout paint render-cpu style text',
  traits: 'display-list protocol',
  crypto: 'protocol',
  services: 'crypto protocol',
  wasm: '',
  menu: 'display-list text traits',
  window: 'display-list menu render-cpu render-wgpu traits',
  runtime: 'display-list engine inspect paint protocol services terminal traits',
  quickjs: 'compiler protocol runtime tree wasm',
  napi: 'engine protocol quickjs runtime services window',
  launcher: 'quickjs runtime window',
  shell: 'inspect quickjs runtime services window',
};

const cargo = (...args: string[]) => output('cargo', args, { cwd: ROOT });

test('crates stand only on those that are listed for them', async () => {
  const { packages } = JSON.parse(await cargo('metadata', '--format-version=1', '--no-deps'));
  const short = ({ name }: any) => name.replace('rvst-', '');
  const edges = packages
    .filter(({ manifest_path }: any) => manifest_path.startsWith(path.join(ROOT, 'crates')))
    .map((crate: any) => {
      const own = crate.dependencies.filter((each: any) => each.path && each.kind === null);
      return [
        short(crate),
        own
          .map(short)
          .filter((name: string) => name !== 'core')
          .sort()
          .join(' '),
      ];
    });
  expect(Object.fromEntries(edges)).toEqual(EDGES);
});

test('a headless test in Rust compiles neither winit nor wgpu', async () => {
  const tree = (...flags: string[]) =>
    cargo('tree', '--package=rvst-shell', '--edges=normal', '--prefix=none', ...flags);
  expect(await tree()).toMatch(/^winit /m);
  expect(await tree('--no-default-features')).not.toMatch(/^(winit|wgpu)/m);
});

test("a worker's bundle holds nothing of the document", async () => {
  const { output } = await build({ ...realmBundle('worker', false), cwd: ROOT, write: false });
  const modules = output.flatMap((file) => (file.type === 'chunk' ? file.moduleIds : []));
  const layers = modules.flatMap((id) => /bridge[\\/]src[\\/](\w+)/.exec(id)?.[1] ?? []);
  expect([...new Set(layers)].sort()).toEqual(['app', 'base', 'host', 'web']);
});
