// Dates, suggestions, list boxes and the other controls that the user works in several steps.
import { expect, test } from 'vitest';
import { scene } from './scene.ts';

const values = () => [...document.querySelectorAll('input')].map(({ value }) => value);

test('dates and times are typed a segment at a time', async () => {
  const page =
    await scene(`<input id=d type=date><input id=t type=time><input id=l type=datetime-local max=9999-12-31T23:59>
    <input id=m type=month><input id=w type=week><input id=s type=time step=1 value=13:05:09><button id=end></button>`);
  await page.run(() => (watch(document, 'input change'), $('#d').focus()));
  await page.type('0231');
  expect([await page.run(() => $('#d').validity.badInput), await page.log()]).toEqual([true, []]);
  await page.type('2024');
  expect(await page.run(() => [$('#d').value, $('#d').validity.badInput])).toEqual(['', true]);
  await page.keys('ArrowLeft', 'ArrowDown', 'ArrowDown');
  expect(await page.log()).toEqual(['input d', 'change d']);
  // The year, the calendar's button, and then the next field.
  await page.keys('Tab', 'Tab', 'Tab');
  await page.type('945p');
  await page.keys('Tab', 'Tab');
  await page.type('120120251200a');
  await page.keys('Tab', 'Tab');
  await page.type('ju');
  await page.keys('Tab');
  await page.type('12345');
  await page.keys('Tab', 'Tab');
  await page.type('72026');
  await page.keys('Tab', 'Tab', 'ArrowDown', 'Tab', 'Tab', 'ArrowUp');
  expect(await page.run(values)).toEqual([
    ...['2024-02-29', '21:45', '2025-12-01T00:00'],
    ...['12345-06', '2026-W07', '12:05:10'],
  ]);
  await page.keys('Backspace');
  expect(await page.run(() => [$('#s').value, $('#s').matches(':invalid')])).toEqual(['', true]);
  expect(await page.run(() => (($('#s').value = ''), $('#s').validity.valid))).toBe(true);
});

test('a calendar takes keys and clicks, within the limits', async () => {
  const page = await scene(
    '<input type=date value=2024-01-31 max=2024-03-10><input id=r type=date readonly>',
  );
  expect(await page.run(() => thrown(() => $('#r').showPicker()))).toBe('InvalidStateError');
  const isOpen = () => page.run(() => $('input').matches(':open'));
  await page.run(() => $('input').showPicker());
  await page.keys('PageDown', 'ArrowDown', 'ArrowDown', 'Enter');
  expect([await isOpen(), await page.run(values)]).toEqual([true, ['2024-01-31', '']]);
  await page.keys('ArrowUp', 'Enter');
  expect([await isOpen(), await page.run(values)]).toEqual([false, ['2024-03-07', '']]);
  const { right, bottom } = await page.run(() => $('input').getBoundingClientRect().toJSON());
  await page.click({ x: right - 10, y: bottom - 10 });
  // The first day of the grid is the Sunday before March.
  await page.click({ x: 20, y: bottom + 9 + 26 * 2.5 });
  expect([await isOpen(), await page.run(values)]).toEqual([false, ['2024-02-25', '']]);
  await page.keys('Alt+ArrowDown', 'Escape');
  expect(await isOpen()).toBe(false);
});

test('a datalist suggests what holds the typed text', async () => {
  const page = await scene(`<input id=i list=l><datalist id=l><option>Apple<option disabled>Grape
    <option value=Banana label="Not a grape"><option>Pear</datalist>`);
  await page.run(() => $('input').focus());
  await page.type('ap');
  await page.run(() => watch(document, 'input change'));
  await page.keys('ArrowDown', 'ArrowDown', 'Enter');
  expect([await page.run(values), await page.log()]).toEqual([['Banana'], ['input i', 'change i']]);
  await page.run(() => ($('input').value = ''));
  await page.click('input');
  await page.click({ x: 30, y: 40 });
  expect(await page.run(values)).toEqual(['Apple']);
});

test('a list box scrolls, selects by dragging and takes Control+A', async () => {
  const options = [...'abcdefgh'].map((id) => `<option id=${id}>${id}`).join('');
  const page = await scene(`<select id=s multiple size=4>${options}</select>`);
  const chosen = () => page.run(() => [...$('#s').selectedOptions].map(({ id }) => id).join(''));
  await page.run(() => watch(document, 'change scroll'));
  await page.drag('#c', '#a');
  expect([await chosen(), await page.log()]).toEqual(['abc', ['change s']]);
  await page.keys('Control+a');
  expect(await chosen()).toBe('abcdefgh');
  await page.drag('#d', { x: 10, y: 400 });
  expect([await chosen(), await page.run(() => $('#s').scrollTop > 0)]).toEqual(['defgh', true]);
  expect(await page.log()).toContain('scroll s');
});

test('Tab enters an open popover, and goes on from where a row was', async () => {
  const page = await scene(`<button id=open popovertarget=menu></button><button id=next></button>
    <p id=row><button id=a></button><button id=b></button></p><p><button id=c></button></p>
    <div id=menu popover><button id=item></button></div>`);
  const after = async (...keys: string[]) => (
    await page.keys(...keys),
    page.run(() => document.activeElement!.id)
  );
  await page.click('#open');
  expect([await after('Tab'), await after('Tab'), await after('Shift+Tab')]).toEqual([
    'item',
    'next',
    'item',
  ]);
  const moveRow = () => (
    $('#a').focus(),
    $('#menu').hidePopover(),
    document.body.append($('#row'))
  );
  await page.run(moveRow);
  expect(await after('Tab')).toBe('c');
  await page.run(() => ($('#b').focus(), $('#b').remove()));
  expect(await after('Shift+Tab')).toBe('a');
});

test('any scroll box is resized by its corner, and the focus stays', async () => {
  const page = await scene(
    `<div id=box style="width:100px;height:60px;padding:5px;overflow:auto;resize:both"></div><input id=i>`,
  );
  await page.run(() => $('#i').focus());
  await page.drag({ x: 106, y: 66 }, { x: 136, y: 66 });
  expect(
    await page.run(() => [
      $('#box').style.width,
      $('#box').style.height,
      document.activeElement!.id,
    ]),
  ).toEqual(['130px', '60px', 'i']);
});

test('a custom element is a control of its form, and has states', async () => {
  const page =
    await scene(`<style>x-stars:state(full) { width: 7px } x-stars:invalid { height: 9px }</style>
    <form id=f><fieldset><label for=x>Stars</label><x-stars id=x name=n></x-stars></fieldset></form>`);
  const seen = await page.run(() => {
    class Stars extends HTMLElement {
      static formAssociated = true;
      internals = this.attachInternals();
      formAssociatedCallback(form: Element | null) {
        log.push(`form ${form?.id}`);
      }
      formDisabledCallback(isDisabled: boolean) {
        log.push(`disabled ${isDisabled}`);
      }
      formResetCallback() {
        log.push('reset');
      }
    }
    customElements.define('x-stars', Stars);
    const [stars, form] = [$('#x'), $('#f')];
    const { internals } = stars;
    const data = () => [...new FormData(form)].join(' ');
    internals.setFormValue('3');
    internals.states.add('full');
    internals.setValidity({ rangeUnderflow: true }, 'More');
    const { width, height } = getComputedStyle(stars);
    const seen = [data(), width, height, stars.matches(':state(full)'), form.checkValidity()];
    seen.push(form.elements.n === stars, internals.labels.length, internals.validationMessage);
    const several = new FormData();
    several.append('a', '1');
    internals.setFormValue(several);
    internals.states.clear();
    seen.push(data(), getComputedStyle(stars).width, stars.attributes.length);
    $('fieldset').disabled = true;
    seen.push(
      data(),
      form.checkValidity(),
      thrown(() => stars.attachInternals()),
    );
    form.reset();
    stars.remove();
    return seen;
  });
  expect(seen).toEqual([
    ...['n,3', '7px', '9px', true, false, true, 1, 'More'],
    ...['a,1', 'auto', 2, '', true, 'NotSupportedError'],
  ]);
  expect(await page.log()).toEqual([
    'form f',
    'disabled true',
    'reset',
    'form undefined',
    'disabled false',
  ]);
});
