// Elements that take their direction from their text. The expected values are Chromium's.
import { expect, onTestFinished, test } from 'vitest';
import { ENGINES, openPage } from '../support/index.ts';

test.for(ENGINES)('dir="auto" and bdi follow their first letter on %s', async (engine) => {
  const page = await openPage({
    engine,
    css: 'b:dir(rtl) { order: 1 }',
    html: `<p dir=auto><i dir=ltr>a</i> 12 <b>שלום</b></p><input dir=auto>
      <div dir=rtl><bdi>abc</bdi><span dir=auto>12</span></div>`,
  });
  onTestFinished(() => page.close());
  const seen = await page.run(() => {
    const [b, input] = [document.querySelector('b')!, document.querySelector('input')!];
    const look = () => [
      ...[...document.querySelectorAll('p, input, bdi, span')].map(
        (each) => `${getComputedStyle(each).direction} ${each.matches(':dir(rtl)')}`,
      ),
      getComputedStyle(b).order,
    ];
    const before = look();
    b.firstChild!.nodeValue = 'hello';
    input.value = '«مرحبا»';
    document.querySelector('bdi')!.prepend('א');
    return [before, look()];
  });
  expect(seen).toEqual([
    ['rtl true', 'ltr false', 'ltr false', 'ltr false', '1'],
    ['ltr false', 'rtl true', 'rtl true', 'ltr false', '0'],
  ]);
});
