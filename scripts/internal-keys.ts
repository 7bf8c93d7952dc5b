// Gives the bridge's `$_` members symbols for keys, so that apps do not see them.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { type ESTree, parseSync, Visitor } from 'rolldown/utils';

/** `rvst-bytecode`'s `symbols.rs` picks the same names. */
const INTERNAL = /^\$_\w+$/;

type Edit = [start: number, end: number, text: string];

/** Rewrites `node.$_id`, `{ $_id: 1 }` and `'$_id'` to use `Symbol.for('$_id')`. */
export function withSymbolKeys(file: string, code: string): string {
  const { program, errors } = parseSync(file, code, { sourceType: 'script' });
  if (errors[0]) throw new Error(`${file}: ${errors[0].message}`);
  const edits = new Map<number, Edit>();
  const variables = new Map<string, string>();

  /** An outer node is visited first, so a quoted key is edited as a key and not as a string. */
  const edit = (name: string, start: number, end: number, write: (symbol: string) => string) => {
    // The bare prefix is a name of the language's: `RegExp.$_`.
    if (edits.has(start) || !name.includes('$_') || name === '$_') return;
    if (!INTERNAL.test(name)) throw new Error(`${file}: "${name}" would not become a symbol`);
    variables.set(name, `$${name}`);
    edits.set(start, [start, end, write(`$${name}`)]);
  };
  const member = (node: { key: ESTree.PropertyKey; computed: boolean; shorthand?: boolean }) => {
    const { key, computed, shorthand } = node;
    if (computed) return;
    const name = key.type === 'Identifier' ? key.name : key.type === 'Literal' ? key.value : '';
    const value = shorthand ? `: ${name}` : '';
    edit(`${name}`, key.start, key.end, (symbol) => `[${symbol}]${value}`);
  };
  const string = (text: string, { start, end }: ESTree.Span) =>
    edit(text, start, end, (symbol) => `(${symbol})`);

  new Visitor({
    MemberExpression({ property, computed, optional }) {
      if (computed || property.type !== 'Identifier') return;
      const start = optional ? property.start : code.lastIndexOf('.', property.start);
      edit(property.name, start, property.end, (symbol) => `[${symbol}]`);
    },
    Property: member,
    PropertyDefinition: member,
    MethodDefinition: member,
    Literal(node) {
      if (typeof node.value === 'string') string(node.value, node);
    },
    TemplateLiteral: (node) => string(node.quasis.map(({ value }) => value.raw).join('${}'), node),
  }).visit(program);
  if (variables.size === 0) return code;

  // Unlike `const`, `var` needs no check at each use that it has been set.
  const symbols = [...variables].map(([name, variable]) => `${variable}=Symbol.for("${name}")`);
  const { start } = program.body.find((statement) => !('directive' in statement))!;
  const inOrder = [...edits.values()].sort(([a], [b]) => a - b);
  let result = `${code.slice(0, start)}var ${symbols.join()};`;
  let copied = start;
  for (const [from, to, text] of inOrder) {
    result += code.slice(copied, from) + text;
    copied = to;
  }
  return result + code.slice(copied);
}

/**
 * Makes two files of each chunk in a folder. V8 and the sandbox run the `.js`, which now names its
 * symbols. The embedded QuickJS runs the `.mjs`, whose names become symbols once it is compiled.
 */
export function hideInternalKeys(folder: string): void {
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    if (!name.endsWith('.js')) continue;
    const file = path.join(folder, name);
    const code = readFileSync(file, 'utf8');
    // V8 caches CommonJS best, but QuickJS compiles only modules to bytecode.
    writeFileSync(
      file.replace(/js$/, 'mjs'),
      `const exports = {};${code}\nexport default exports;`,
    );
    if (code.includes('$_')) writeFileSync(file, withSymbolKeys(name, code));
  }
}
