// Has Lightning CSS lower what RVST lacks, and leave alone what it has.
import type { Plugin } from 'vite';
import { lightningCssOf } from './tools.ts';

const SHEET = /\.(css|less|sass|scss|styl|stylus|pcss|postcss|sss)($|\?)/;
/** These imports give a file as it is, or its address. */
const NO_SHEET = /[?&](raw|url|worker|sharedworker|commonjs-proxy)\b/;

function settingsFor(root: string) {
  const { Features } = lightningCssOf(root);
  const include = Features.CustomMediaQueries | Features.LangSelectorList;
  const all = Object.values(Features).reduce((sum: number, each) => sum | each, 0);
  return { include, exclude: all & ~include, drafts: { customMedia: true } };
}

export function cssPlugin(): Plugin {
  return {
    name: 'rvst:css',
    // For Vite's own use of it, which is to minify a build.
    config: ({ root = '.', css }) => ({
      css: { lightningcss: { ...settingsFor(root), ...css?.lightningcss } },
    }),
    // After PostCSS and Sass, which would not run if Lightning CSS were Vite's transformer.
    transform: {
      filter: { id: { include: SHEET, exclude: NO_SHEET } },
      handler(text, id) {
        const { root } = this.environment.config;
        const { transform } = lightningCssOf(root);
        const options = { filename: id, code: Buffer.from(text), errorRecovery: true };
        const { include, ...rest } = settingsFor(root);
        const lowered = transform({ ...options, ...rest, include, sourceMap: true });
        // A sheet that needs nothing keeps its lines and its mistakes, which the diagnostics name.
        if (Buffer.compare(lowered.code, transform({ ...options, ...rest }).code) === 0) return;
        for (const { message, loc } of lowered.warnings) this.warn(message, loc);
        return { code: `${lowered.code}`, map: `${lowered.map}` };
      },
    },
  };
}
