import { expect, test } from 'vitest';
import { scene } from './scene.ts';

test('MutationObserver records each change', async () => {
  const page = await scene('<main><p id=p a=1>text</p><input></main>');
  await page.run(() => {
    const describe = (each) =>
      `${each.type} ${each.target.nodeName} ${each.attributeName} ${each.oldValue} +${each.addedNodes.length} -${each.removedNodes.length}`;
    const observer = new MutationObserver((records) => log.push(records.map(describe)));
    observer.observe($('main'), {
      subtree: true,
      childList: true,
      attributeOldValue: true,
      characterDataOldValue: true,
    });
    const paragraph = $('p');
    paragraph.setAttribute('a', 2);
    paragraph.firstChild.data = 'new';
    paragraph.innerHTML = '<b></b><i></i>';
    paragraph.remove();
    paragraph.id = 'gone';
    $('input').value = 'unseen';
    log.push(thrown(() => observer.observe(paragraph, {})));
  });
  expect(await page.log()).toMatchInlineSnapshot(`
    [
      "TypeError",
      [
        "attributes P a 1 +0 -0",
        "characterData #text null text +0 -0",
        "childList P null null +2 -1",
        "childList MAIN null null +0 -1",
        "attributes P id p +0 -0",
      ],
    ]
  `);
});

test('ResizeObserver tells of each box that it watches', async () => {
  const page = await scene('<div style="width:100px;height:20px;padding:5px"></div>');
  await page.run(async () => {
    for (const box of ['content-box', 'border-box']) {
      const tell = ([{ contentRect: rect, borderBoxSize }]) =>
        log.push(`${box} ${rect.x} ${rect.width} ${borderBoxSize[0].inlineSize}`);
      new ResizeObserver(tell).observe($('div'), { box });
    }
    await settle();
    $('div').style.padding = '10px';
    await settle();
    $('div').remove();
  });
  expect(await page.log()).toMatchInlineSnapshot(`
    [
      "content-box 5 100 110",
      "border-box 5 100 110",
      "border-box 10 100 120",
      "content-box 0 0 0",
      "border-box 0 0 0",
    ]
  `);
});

test('IntersectionObserver tells when a threshold is crossed', async () => {
  const page = await scene(
    '<main style="height:100px;overflow:auto"><p style="margin:200px 0;height:40px"></p></main>',
  );
  await page.run(async () => {
    const tell = ([entry]) => log.push(`${entry.isIntersecting} ${entry.intersectionRatio}`);
    new IntersectionObserver(tell, {
      root: $('main'),
      rootMargin: '10px',
      threshold: [0.5, 1],
    }).observe($('p'));
    for (const top of [0, 100, 110, 115, 200, 340]) {
      $('main').scrollTop = top;
      await settle();
    }
  });
  expect(await page.log()).toMatchInlineSnapshot(`
    [
      "false 0",
      "true 0.5",
      "true 1",
      "false 0",
    ]
  `);
});

test('observers keep their order as targets come and go', async () => {
  const page = await scene([...'abcd'].map((id) => `<p id=${id} style="height:9px"></p>`).join(''));
  await page.run(async () => {
    const tell = (entries) => log.push(entries.map(({ target }) => target.id).join(''));
    const observers = [new ResizeObserver(tell), new IntersectionObserver(tell)];
    const all = [...document.querySelectorAll('p')];
    for (const observer of observers) all.forEach((each) => observer.observe(each));
    await settle();
    for (const observer of observers) observer.unobserve(all[0]);
    all.forEach((each) => each.remove());
    await settle();
    document.body.append(all[3], all[0], all[1]);
    await settle();
  });
  expect(await page.log()).toEqual(['abcd', 'abcd', 'bcd', 'bcd', 'bd', 'bd']);
});
