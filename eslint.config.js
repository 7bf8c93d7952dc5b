// Lint rules for every script in the project, tests included.
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The bridge's layers, from the lowest. Each may import only itself and those before it. */
const LAYERS = ['host', 'base', 'web', 'dom', 'view', 'html', 'app'];

const layerRules = LAYERS.slice(0, -1).map((layer, index) => {
  const above = LAYERS.slice(index + 1).join('|');
  const selector = `[source.value=/^(\\.\\.\\W)+(${above})[^\\w-]/]`;
  const message = `Imports point down only, and this one leaves ${layer} for a layer above it.`;
  return {
    files: [`js/bridge/src/${layer}/**`],
    rules: { 'no-restricted-syntax': ['error', { selector, message }] },
  };
});

export default defineConfig(
  { ignores: ['**/dist/', 'target/', 'artifacts/', 'js/cli/native/', 'js/cli/templates/'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      // Tree walks start from `this`, and the bridge avoids closures on its hot paths.
      '@typescript-eslint/no-this-alias': 'off',
    },
  },
  {
    files: ['**/*.{js,cjs}', '**/tests/**'],
    languageOptions: { globals: { ...globals.browser, ...globals.node } },
    rules: { '@typescript-eslint/no-explicit-any': 'off' },
  },
  layerRules,
);
