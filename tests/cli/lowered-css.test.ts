// The Vite plugin lowers the CSS that RVST lacks, and no other.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { launch, output, projectWith, RVST } from '../support/command.ts';
import { develop } from '../support/dev.ts';

const KEPT = ['light-dark(', 'oklch(', '&:hover', 'inset-inline', ':dir(', 'width>='];

test('custom media and lists in :lang() work in dev and built, after PostCSS', async () => {
  const cwd = projectWith({
    'vite.config.js': `import { rvstPlugin } from '@rvst/vite-plugin';
      const own = { postcssPlugin: 'own', Declaration: { own: (it) => void (it.prop = 'order') } };
      export default { plugins: [rvstPlugin()], css: { postcss: { plugins: [own] } } };`,
    'src/main.js': `import './app.css'; import './odd.css';
      document.body.innerHTML = '<p lang="de">text</p>';`,
    'src/odd.css':
      'p { -webkit-backdrop-filter: blur(1px); backdrop-filter: blur(1px); colour: wrong }',
    'src/app.css': `@custom-media --wide (width >= 100px);
      @custom-media --narrow (width < 100px);
      @media (--wide) { p { top: 1px } }
      @media (--narrow) { p { top: 9px } }
      p:lang(fr, de) { left: 2px; own: 3 }
      b:dir(rtl) { inset-inline: 1px; color: light-dark(oklch(0.5 0.1 9), red); &:hover { top: 0 } }`,
  });
  const styles = `['top', 'left', 'order', 'backdropFilter']
    .map((name) => getComputedStyle(document.querySelector('p'))[name])`;
  const expected = ['1px', '2px', '3', 'blur(1px)'];
  expect(await (await develop(cwd)).run(styles)).toEqual(expected);

  await output(RVST, ['build'], { cwd });
  const built = launch(['--headless', path.join(cwd, 'dist')]);
  onTestFinished(built.close);
  expect(await built.run(styles)).toEqual(expected);
  const sheet = readFileSync(path.join(cwd, 'dist/app.css'), 'utf8');
  expect(KEPT.filter((text) => !sheet.includes(text))).toEqual([]);
});
