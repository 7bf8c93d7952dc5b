// `npm run old-glibc COMMAND...`: runs a command so that what Cargo builds needs only the oldest glibc.
import { installGlibc, oldGlibcVariables } from './cross/glibc.ts';
import { run } from './shell.ts';

const [program, ...args] = process.argv.slice(2);
if (!program || process.platform !== 'linux') {
  console.error('Usage, on Linux: npm run old-glibc -- COMMAND...');
  process.exit(2);
}
installGlibc();
run(program, args, '.', oldGlibcVariables());
