// Readies a library of Svelte components for publishing. Its user's Svelte compiles them, so
// nothing is bundled: TypeScript modules become JavaScript and declarations, file by file.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { isolatedDeclarationSync, transformSync } from 'rolldown/experimental';

const withJsImports = (code: string) =>
  code.replace(/((?:from|import) ["']\.[^"']*)\.ts(["'])/g, '$1.js$2');

function checked(file: string, result: { code: string; errors: { message: string }[] }): string {
  if (result.errors[0]) throw new Error(`${file}: ${result.errors[0].message}`);
  return result.code;
}

export function buildSvelteLibrary(folder: string): void {
  const write = (name: string, code: string) => {
    const file = path.join(folder, 'dist', name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, withJsImports(code));
  };
  rmSync(path.join(folder, 'dist'), { recursive: true, force: true });
  for (const name of readdirSync(path.join(folder, 'src'), { recursive: true, encoding: 'utf8' })) {
    if (!/\.(ts|svelte)$/.test(name)) continue;
    const source = readFileSync(path.join(folder, 'src', name), 'utf8');
    if (name.endsWith('.svelte')) write(name, source);
    else {
      write(name.replace(/ts$/, 'js'), checked(name, transformSync(name, source)));
      write(name.replace(/ts$/, 'd.ts'), checked(name, isolatedDeclarationSync(name, source)));
    }
  }
}
