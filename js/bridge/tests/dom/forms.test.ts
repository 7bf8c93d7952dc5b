import { expect, test } from 'vitest';
import { scene } from './scene.ts';

test('each type of input sanitizes its value', async () => {
  const page = await scene();
  const values = await page.run(() =>
    [
      ['text', 'a\nb'],
      ['email', ' a@b '],
      ['number', '1e3'],
      ['number', '12.'],
      ['number', '+1'],
      ['range', '999'],
      ['range', ''],
      ['color', '#ABCDEF'],
      ['date', '2024-02-30'],
      ['date', '2024-02-29'],
      ['time', '23:59:30'],
      ['week', '2020-W53'],
      ['week', '2021-W53'],
      ['month', '2024-03'],
      ['datetime-local', '2024-01-02 03:04:00'],
    ].map(([type, value]) => {
      const input = Object.assign(document.createElement('input'), { type, value });
      return `${type} "${input.value}" ${input.valueAsNumber}`;
    }),
  );
  expect(values).toMatchInlineSnapshot(`
    [
      "text "ab" NaN",
      "email "a@b" NaN",
      "number "1e3" 1000",
      "number "" NaN",
      "number "" NaN",
      "range "100" 100",
      "range "50" 50",
      "color "#abcdef" NaN",
      "date "" NaN",
      "date "2024-02-29" 1709164800000",
      "time "23:59:30" 86370000",
      "week "2020-W53" 1609113600000",
      "week "" NaN",
      "month "2024-03" 650",
      "datetime-local "2024-01-02T03:04" 1704164640000",
    ]
  `);
});

test('stepping keeps to the step and the limits', async () => {
  const page =
    await scene(`<input type=number value=0.2 step=0.1><input type=number min=1 step=2 max=6 value=4>
    <input type=date value=2024-02-28><input type=time value=10:00 step=900><input type=range value=100>`);
  const values = await page.run(() =>
    [...document.querySelectorAll('input')].map((input) =>
      [1, 1, -3].map((count) => (input.stepUp(count), input.value)).join(' '),
    ),
  );
  expect(values).toMatchInlineSnapshot(`
    [
      "0.3 0.4 0.1",
      "5 5 1",
      "2024-02-29 2024-03-01 2024-02-27",
      "10:15 10:30 09:45",
      "100 100 97",
    ]
  `);
});

test('validity names what is wrong', async () => {
  const page =
    await scene(`<form><input required><input type=email value=a><input pattern=[a-c]+ value=d><input type=url value=x>
    <input type=number min=2 value=1><input type=number min=0 step=2 value=1><input type=checkbox required>
    <input type=radio name=r required><input type=radio name=r><select required><option value="">none</select>
    <textarea required></textarea><fieldset disabled><input required></fieldset><input type=date max=2020-01-01 value=2021-01-01></form>`);
  const result = await page.run(() => {
    const flags =
      'valueMissing typeMismatch patternMismatch rangeUnderflow rangeOverflow stepMismatch'.split(
        ' ',
      );
    const problems = [...$('form').elements].map(
      (each) => `${flags.filter((flag) => each.validity[flag])} ${each.matches(':invalid')}`,
    );
    return [...problems, $('form').checkValidity()];
  });
  expect(result).toMatchInlineSnapshot(`
    [
      "valueMissing true",
      "typeMismatch true",
      "patternMismatch true",
      "typeMismatch true",
      "rangeUnderflow true",
      "stepMismatch true",
      "valueMissing true",
      "valueMissing true",
      "valueMissing true",
      "valueMissing true",
      "valueMissing true",
      " false",
      " false",
      "rangeOverflow true",
      false,
    ]
  `);
});

test('style follows the states of controls', async () => {
  const page =
    await scene(`<style>* { order: 0 } :invalid { order: 1 } :disabled { order: 2 } :checked { order: 3 }</style>
    <form><input required><fieldset><legend><input id=free></legend></fieldset><input id=box type=checkbox></form>`);
  const orders = await page.run(() => {
    const read = () =>
      ['form', 'input', '#free', '#box', 'button']
        .map((each) => $(each) && getComputedStyle($(each)).order)
        .join();
    const before = read();
    $('input').value = 'x';
    $('#box').checked = true;
    $('fieldset').disabled = true;
    const between = read();
    $('fieldset').append(document.createElement('button'));
    return [before, between, read()];
  });
  expect(orders).toMatchInlineSnapshot(`
    [
      "1,1,0,0,",
      "0,0,0,3,",
      "0,0,0,3,2",
    ]
  `);
});

test('a form gives its data, and resets to its defaults', async () => {
  const page =
    await scene(`<form id=f><input name=a value=1><input type=checkbox name=b checked><input type=radio name=c value=x checked>
    <input type=radio name=c value=y><select name=d multiple><option selected>p<option>q</select><textarea name=e>t</textarea>
    <button name=go value=now></button></form><input form=f name=far value=2>`);
  const result = await page.run(() => {
    const form = $('form');
    const data = () => `${new URLSearchParams(new FormData(form, form.go))}`;
    form.a.value = form.e.value = 'new';
    form.b.checked = false;
    form.elements.c.value = 'y';
    form.d.options[1].selected = true;
    const changed = data();
    form.reset();
    return [changed, data()];
  });
  expect(result).toMatchInlineSnapshot(`
    [
      "a=new&c=y&d=p&d=q&e=new&go=now&far=2",
      "a=1&b=on&c=x&d=p&e=t&go=now&far=2",
    ]
  `);
});

test('Enter submits a valid form through its button', async () => {
  const page = await scene(
    '<form id=f onsubmit><input id=a required><button id=b>go</button></form>',
  );
  await page.run(
    () => (
      ($('form').onsubmit = () => false),
      watch(document, 'invalid change click submit', 'submitter')
    ),
  );
  await page.click('#b');
  await page.type('x');
  await page.keys('Enter');
  expect(await page.log()).toMatchInlineSnapshot(`
    [
      "click b undefined",
      "invalid a undefined",
      "change a undefined",
      "click b undefined",
      "submit f b",
    ]
  `);
});

test('a select keeps one option chosen as its options change', async () => {
  const page = await scene(
    '<select><option disabled>a<option>b<optgroup><option value=3>c</optgroup></select>',
  );
  const result = await page.run(() => {
    const select = $('select');
    const live = select.selectedOptions;
    const changes = [
      () => {},
      () => (select.value = '3'),
      () => select.options[2].remove(),
      () => select.add(new Option('d', '4', true, true), 0),
      () => (select.value = 'missing'),
      () => select.append(new Option('e')),
      () => (select.length = 0),
    ];
    return changes.map(
      (change) => (change(), `${select.selectedIndex} "${select.value}" ${live.length}`),
    );
  });
  expect(result).toMatchInlineSnapshot(`
    [
      "1 "b" 1",
      "2 "3" 1",
      "1 "b" 1",
      "0 "4" 1",
      "-1 "" 0",
      "0 "4" 1",
      "-1 "" 0",
    ]
  `);
});

test('keys choose in a select, a radio group and a slider', async () => {
  const page =
    await scene(`<select id=s><option>ash<option disabled>bay<option>elm<option>oak</select>
    <input id=x type=radio name=r checked><input id=y type=radio name=r><input id=r type=range step=5>`);
  await page.run(
    () => (
      $('#s').focus(),
      void (onchange = ({ target }) => log.push(`${target.id} ${target.value}`))
    ),
  );
  await page.keys(
    'ArrowDown',
    'o',
    'Tab',
    'ArrowRight',
    'ArrowRight',
    'Tab',
    'ArrowLeft',
    'PageUp',
    'End',
  );
  expect(await page.log()).toMatchInlineSnapshot(`
    [
      "s elm",
      "s oak",
      "y on",
      "x on",
      "r 45",
      "r 55",
      "r 100",
    ]
  `);
});

test('a label clicks its control, and a prevented click is undone', async () => {
  const page = await scene('<label id=l for=c>label</label><input id=c type=checkbox>');
  await page.run(() => watch(document, 'click input change focus'));
  await page.click('#l');
  await page.run(() => void ($('#c').onclick = () => (log.push($('#c').checked), false)));
  await page.click('#c');
  await page.run(() => log.push($('#c').checked));
  expect(await page.log()).toMatchInlineSnapshot(`
    [
      "click l",
      "focus c",
      "click c",
      "input c",
      "change c",
      "click c",
      false,
      true,
    ]
  `);
});

test('unstyled controls have the sizes that pages count on', async () => {
  const page = await scene(
    '<input type=checkbox><input type=radio><input type=range><input type=color><progress></progress>',
  );
  const sizes = await page.run(() =>
    [...document.body.children].map((each) => `${each.offsetWidth}x${each.offsetHeight}`),
  );
  expect(sizes).toEqual(['13x13', '13x13', '129x16', '50x27', '160x16']);
});

test('progress and meter clamp their values', async () => {
  const page = await scene(
    '<progress></progress><progress value=9 max=4></progress><meter min=2 max=6 value=1 high=9></meter>',
  );
  const result = await page.run(() => [
    $('progress').position,
    $('[max]').value,
    $('meter').value,
    $('meter').high,
    $('meter').optimum,
    $('meter').offsetWidth,
  ]);
  expect(result).toMatchInlineSnapshot(`
    [
      -1,
      4,
      2,
      6,
      4,
      80,
    ]
  `);
});
