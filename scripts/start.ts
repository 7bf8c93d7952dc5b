// `npm start`: builds RVST and opens an example. With no display it prints the app and saves its picture.
import { bundleScripts } from './bundle.ts';
import { buildNative } from './native.ts';
import { buildApp, run, RVST } from './shell.ts';

const EXAMPLE = 'templates/dashboard';

await bundleScripts(true);
await buildNative(true);
await buildApp(EXAMPLE);

const rvst = (...args: string[]) =>
  run(process.execPath, [RVST, ...args, `${EXAMPLE}/dist/app.js`]);
if (process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY) rvst('run');
else {
  console.log(
    '\nThere is no display, so here is the app as text, and then where its picture is.\n',
  );
  rvst('ascii');
  rvst('screenshot', '--out', 'artifacts/example.png');
}
