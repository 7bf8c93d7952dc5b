// What goes into a package, and what stops one from being made.
import { once } from 'node:events';
import { spawn } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ENGINES, execute, output, RVST, rvst, scratch } from '../support/command.ts';

const page = (script: string) => `<body><script type="module">${script}</script>`;

async function pack(app: string, ...flags: string[]) {
  const program = path.join(scratch(), 'program');
  return { program, ...(await rvst(['package', app, '--terminal', '--out', program, ...flags])) };
}

const homeOf = (home = scratch()) => ({
  env: { HOME: home, XDG_CACHE_HOME: home, XDG_DATA_HOME: home },
});

test.for(ENGINES)(
  'on %s it holds what `rvst run` serves, and says what that is',
  async (engine) => {
    const served = [
      '.well-known/a',
      'node_modules/lib/b.js',
      'linked/d',
      'real//d',
      'level.map',
      'ca.pem',
    ];
    const root = scratch({
      'site/index.html': page(`const names = ${JSON.stringify([...served, '.env', 'out/e'])};
      const statuses = await Promise.all(names.map(async (name) => (await fetch(name)).status));
      document.body.innerText = statuses.join(); close();`),
      'site/.well-known/a': 'a',
      'site/node_modules/lib/b.js': '',
      'site/real/d': 'd',
      'site/level.map': '',
      'site/ca.pem': '-----BEGIN CERTIFICATE-----',
      'site/.env': 'SECRET_MARK',
      'site/main.js.map.gz': 'SECRET_MARK',
      'outside/e': 'SECRET_MARK',
    });
    const site = `${root}/site`;
    for (const [to, name] of [
      ['real', 'linked'],
      ['../outside', 'out'],
      ['..', 'real/loop'],
      ['.env', 'alias'],
    ])
      symlinkSync(to, `${site}/${name}`);
    const { program, stderr } = await pack(site, '--engine', engine);
    const statuses = '200,200,200,200,200,200,404,404\n';
    expect(await output(RVST, ['run', '--terminal', '--engine', engine, site], homeOf())).toBe(
      statuses,
    );
    expect(await output(program, [], homeOf())).toBe(statuses);
    expect(readFileSync(program).includes('SECRET_MARK')).toBe(false);
    expect(stderr).toMatch(
      / 1 {2}linked\/d\n[^]*Left out:\n {2}\.env \(hidden\)[^]*map\.gz \(a source map\)/,
    );
    expect(readFileSync(`${program}.desktop`, 'utf8')).toContain('Exec="program"\nTerminal=true\n');
    await output('strip', [program]);
    expect(await output(program, [], homeOf())).toBe(statuses);
  },
);

test('keys and env files are refused by name', async () => {
  const key = `-----BEGIN PRIVATE KEY-----\n${'A'.repeat(64)}`;
  const secrets = {
    'prod.env': '',
    'env.local': '',
    'keys/signing.pem': 'anything',
    'both.pem': `-----BEGIN CERTIFICATE-----\n${key}`,
    id_ed25519: '',
    'store.P12': '',
    'account.json': JSON.stringify({ key }),
    'wide.txt': Buffer.from(key, 'utf16le'),
  };
  const { status, stderr, program } = await pack(
    scratch({ 'app.js': '', 'env.js': '', ...secrets }),
  );
  expect([status, existsSync(program)]).toEqual([1, false]);
  expect(stderr.match(/\S+(?= looks like)/g)).toEqual(Object.keys(secrets).sort());
});

test.for<[Record<string, string>, RegExp, string?]>([
  [{ 'app.js': `import './gone.js'` }, /app\.js needs .*gone\.js/],
  [
    { 'app.js': `import './a.js'`, 'a.js': `import './.b.js'`, '.b.js': '' },
    /a\.js needs .*\.b\.js/,
  ],
  [{ 'app.js': `import './a.js'`, 'a.js': 'let = ;' }, /cannot compile .*a\.js/, 'node'],
  [{ 'app.js': `import 'node:fs'` }, /node:fs.*--engine node/],
  [{ 'app.js': `import 'svelte'` }, /imports svelte.*Bundle/, 'node'],
  [{ 'index.html': '<script type=module src=/src/main.ts></script>' }, /needs .*main\.ts/],
  [{ 'index.html': page(`import 'https://example.invalid/a.js'`) }, /needs https:/],
  [{ 'app.js': '', 'rvst.json': '{ "window": { "width": 0 } }' }, /viewport/],
  [{ 'app.js': '', 'rvst.json': '{ "icon": "../icon.png" }' }, /icon/],
  [{ 'app.js': '', 'rvst.json': '[]' }, /must hold an object/],
])(
  'a program that could not start is not made (%#)',
  async ([files, cause, engine = 'quickjs']) => {
    const { status, stderr, program } = await pack(scratch(files), '--engine', engine);
    expect([status, stderr, existsSync(program)]).toEqual([1, expect.stringMatching(cause), false]);
  },
);

test('a Node that needs shared libraries is refused', async () => {
  const cwd = scratch({
    'app.js': '',
    '.shared.cjs': `const variables = { ...process.config.variables, node_shared: true };
      Object.defineProperty(process, 'config', { value: { variables } });`,
  });
  const env = { NODE_OPTIONS: '--require ./.shared.cjs' };
  const { status, stderr } = await rvst(['package', 'app.js', '--engine', 'node'], { cwd, env });
  expect([status, stderr]).toEqual([1, expect.stringContaining('libnode')]);
});

test('with Node it gets its arguments, mends its cache, and keeps only the versions in use', async () => {
  const app = scratch({
    'app.js': `import process from 'node:process'; 
      document.body.append(process.argv.slice(2).join()); console.log('up');
      if (process.argv[2]) close();`,
    'rvst.json': '{ "id": "org.example.notes" }',
  });
  const user = homeOf();
  const apps = `${user.env.HOME}/rvst/apps`;
  const versions = () => readdirSync(apps);
  const first = await pack(app, '--engine', 'node');
  expect(await output(first.program, ['a b', '--c'], user)).toBe('a b,--c\n');
  const [old] = versions();
  rmSync(`${apps}/${old}/app/app.js`);
  writeFileSync(`${apps}/${old}/entry.json`, '');
  expect(await output(first.program, ['again'], user)).toBe('again\n');

  const RVST_CONFIG = '{ "terminal": { "settle": 100000 } }';
  const running = spawn(first.program, [], { env: { ...user.env, RVST_CONFIG } });
  onTestFinished(() => void running.kill('SIGKILL'));
  await once(running.stderr, 'data');
  writeFileSync(`${app}/more`, '');
  const second = await pack(app, '--engine', 'node');
  await execute(second.program, ['x'], user);
  expect(versions()).toHaveLength(2);
  running.kill('SIGKILL');
  await once(running, 'close');
  await execute(second.program, ['x'], user);
  expect(versions()).toEqual([expect.not.stringContaining(old)]);
});
