// Every command of the harness, against a built app.
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ENGINES, launch, NOTES, output, pageOf, RVST, rvst, scratch } from '../support/command.ts';

describe.for(ENGINES)('on %s', (engine) => {
  function notes(...args: string[]) {
    const app = launch([
      '--headless',
      '--size',
      '600x400',
      '--engine',
      engine,
      '--clock',
      'virtual',
      ...args,
      NOTES,
    ]);
    onTestFinished(() => app.close());
    return app;
  }

  test('snapshot, find, query, computed_styles, list_handlers and accessibility_tree', async () => {
    const { send } = notes();
    const brief = await send({ cmd: 'snapshot' });
    expect(brief).toEqual({
      ok: true,
      node_count: expect.any(Number),
      viewport_w: 600,
      viewport_h: 400,
      _queue_ms: expect.any(Number),
      _exec_ms: expect.any(Number),
    });
    expect((await send({ cmd: 'snapshot', full: true })).nodes).toHaveLength(brief.node_count);
    const count = async (criteria: object) => (await send({ cmd: 'find', ...criteria })).count;
    expect([
      await count({ role: 'listitem' }),
      await count({ selector: 'form > *' }),
      await count({ text: 'my NOTES' }),
      await count({ class: 'none' }),
    ]).toEqual([30, 2, 1, 0]);

    const save = await send({ cmd: 'query', selector: '#save' });
    const { x, y } = save.layout;
    for (const target of [
      { id: save.id },
      { semantic_id: '#save' },
      { text: 'Save' },
      { role: 'button', name: 'Save' },
      { x: x + 4, y: y + 4 },
    ]) {
      expect(await send({ cmd: 'query', ...target })).toMatchObject({ id: save.id, tag: 'button' });
    }
    expect((await send({ cmd: 'computed_styles', selector: 'h1' })).styles).toMatchObject({
      'font-size': '20px',
      'font-weight': '700',
    });
    expect((await send({ cmd: 'list_handlers', selector: 'form' })).handlers).toMatchObject([
      { event: 'submit' },
    ]);
    expect(
      (await send({ cmd: 'list_handlers' })).handlers.filter((each: any) => each.event === 'click'),
    ).toHaveLength(32);
    expect((await send({ cmd: 'accessibility_tree' })).nodes).toContainEqual(
      expect.objectContaining({ role: 'heading', name: 'My notes', level: 1 }),
    );
    expect((await send({ cmd: 'ascii', mode: 'layout', filter: 'type:h1' })).output).toContain(
      'h1 (568×24 at 16,8)',
    );
  });

  test('explain gives the box, the clips and the rules', async () => {
    const { layout, visibility, clip_chain, rules, styles } = await notes().send({
      cmd: 'explain',
      selector: 'li:last-child',
    });
    expect([layout.w, visibility.visible, clip_chain[0].label, styles.display]).toEqual([
      568,
      false,
      'ul "Notes"',
      'flex',
    ]);
    expect(JSON.stringify(rules)).toMatch(/li\.svelte-\w+.*space-between/);
  });

  test('type, key, navigate, focus and hover', async () => {
    const { send, run } = notes();
    expect((await send({ cmd: 'navigate', action: 'tab' })).focused.name).toBe('New note');
    expect((await send({ cmd: 'navigate', action: 'tab' })).focused.name).toBe('Add');
    await send({ cmd: 'type', text: 'Old', into: 'Write here' });
    await send({ cmd: 'key', key: 'Control+a' });
    await send({ cmd: 'type', text: 'Tea & 茶' });
    expect((await send({ cmd: 'key', key: 'Enter' })).changes).toMatchObject({
      added: 4,
      removed: 0,
    });
    expect(await run(`document.querySelector('li').firstChild.data.trim()`)).toBe('Tea & 茶');
    await send({ cmd: 'focus', selector: '#save' });
    await send({ cmd: 'hover', selector: '#fail' });
    expect(
      await run(`[document.activeElement.id, document.querySelector('button:hover').id]`),
    ).toEqual(['save', 'fail']);
  });

  test('scroll, and a click that scrolls its target into view', async () => {
    const { send } = notes();
    expect((await send({ cmd: 'scroll', role: 'list', delta: 50 })).scroll_y).toBe(50);
    expect((await send({ cmd: 'click', role: 'button', name: 'Remove Note 30' })).clicked).toBe(
      'button "Remove Note 30"',
    );
    expect((await send({ cmd: 'find', role: 'listitem' })).count).toBe(29);
  });

  test('marks, diffs and watching', async () => {
    const { send, events } = notes();
    await send({ cmd: 'snapshot_mark', label: 'start' });
    await send({ cmd: 'watch', filter: 'role:status' });
    await send({ cmd: 'click', selector: '#save' });
    await send({ cmd: 'snapshot_mark', label: 'saving' });
    await send({ cmd: 'wait', for: { text: 'Saved' }, timeout_ms: 5000 });
    expect((await send({ cmd: 'diff', from: 'saving' })).changes).toContainEqual({
      TextChanged: { id: expect.any(Number), before: 'Saving', after: 'Saved' },
    });
    await send({ cmd: 'watch_stop' });
    expect(events).toContainEqual({
      event: 'change',
      change: { TextChanged: expect.objectContaining({ after: 'Saved' }) },
    });

    await send({ cmd: 'scroll', role: 'list', delta: 10 });
    await send({ cmd: 'click', role: 'button', name: 'Remove Note 2' });
    await send({ cmd: 'focus', selector: 'input' });
    await send({ cmd: 'eval', js: `document.querySelector('h1').style.color = 'red'` });
    const { changes } = await send({ cmd: 'diff', from: 'start' });
    expect(new Set(changes.flatMap(Object.keys))).toEqual(
      new Set([
        'NodeAdded',
        'NodeRemoved',
        'StyleChanged',
        'LayoutChanged',
        'FocusChanged',
        'ScrollChanged',
      ]),
    );
    expect(changes).toContainEqual({
      StyleChanged: expect.objectContaining({ property: 'color', after: 'rgb(255, 0, 0)' }),
    });
  });

  test('screenshot, compare_pixels, resize, compare_layout and perf', async () => {
    const { send } = notes();
    const baseline = path.join(scratch(), 'a.png');
    expect(await send({ cmd: 'screenshot', path: baseline })).toMatchObject({
      path: baseline,
      width: 600,
      height: 400,
    });
    expect(await send({ cmd: 'compare_pixels', baseline })).toMatchObject({
      match: true,
      diff_percent: 0,
    });
    await send({ cmd: 'eval', js: `document.body.style.background = '#fdfdfd'` });
    expect((await send({ cmd: 'compare_pixels', baseline })).diff_percent).toBeGreaterThan(80);
    expect((await send({ cmd: 'compare_pixels', baseline, tolerance: 3 })).match).toBe(true);
    await send({ cmd: 'resize', width: 300, height: 500 });
    const [{ id: id1 }, { id: id2 }] = (await send({ cmd: 'find', selector: 'h1, ul' })).nodes;
    expect(await send({ cmd: 'compare_layout', id1, id2 })).toMatchObject({
      relation: 'above',
      left_aligned: true,
      layout1: { w: 268 },
    });
    expect(await send({ cmd: 'perf' })).toMatchObject({
      last_layout_ms: expect.any(Number),
      last_scene_build_ms: expect.any(Number),
      frame_count: expect.any(Number),
    });
  });

  test('a covered element is not clicked, and the reply says by what', async () => {
    const html =
      '<button onclick="">Under</button><div id=veil style="position: fixed; inset: 0"></div><i style="position: fixed; inset: 0; pointer-events: none"></i>';
    const { ask, send, run } = await pageOf({
      engine,
      html,
      script:
        'globalThis.log = []; onclick = ondblclick = oncontextmenu = (event) => log.push(event.type + " " + event.target.id);',
    });
    expect(await ask({ cmd: 'click', text: 'Under' })).toMatchObject({
      ok: false,
      error: expect.stringContaining('covered by div#veil'),
    });
    expect([
      (await send({ cmd: 'assert_visible', text: 'Under' })).pass,
      (await send({ cmd: 'assert_clickable', text: 'Under' })).pass,
    ]).toEqual([true, false]);
    await send({ cmd: 'click', x: 9, y: 9, count: 2 });
    await send({ cmd: 'click', x: 9, y: 9, button: 'right' });
    expect(await run('log')).toEqual([
      'click veil',
      'click veil',
      'dblclick veil',
      'contextmenu veil',
    ]);
    expect((await send({ cmd: 'hit_test', x: 9, y: 9 })).top.attributes.id).toBe('veil');
    expect(
      (await send({ cmd: 'stacking_order', x: 9, y: 9 })).stack.map((node: any) => node.tag),
    ).toEqual(['i', 'div', 'button', 'body', 'html']);
  });

  test('drag, eval and native_calls', async () => {
    const script =
      'globalThis.log = []; onpointerdown = onpointermove = onpointerup = (event) => event.buttons && log.push(event.clientX);';
    const { send, ask, run } = await pageOf({ engine, script });
    await send({ cmd: 'drag', from: { x: 10, y: 10 }, to: { x: 50, y: 10 }, steps: 2 });
    expect(await run('log')).toEqual([10, 30, 50]);
    expect(await run('{ frame: 1 }')).toEqual({ frame: 1 });
    expect(await run('new Promise(requestAnimationFrame).then(() => document.body)')).toBe(
      '<body>',
    );
    expect(await ask({ cmd: 'eval', js: 'Promise.reject(new Error("no"))' })).toMatchObject({
      ok: false,
      error: expect.stringContaining('Error: no'),
    });
    await run('__rvst.minimize(), __rvst.setSize(300, 200), __rvst.close()');
    expect((await send({ cmd: 'native_calls' })).calls).toEqual([
      { name: 'minimize', args: [] },
      { name: 'setSize', args: [300, 200] },
      { name: 'close', args: [] },
    ]);
  });

  test('a bad line gets an error, and the harness goes on', async () => {
    const { ask, send } = notes();
    const wrong = [
      '{oops',
      '[1]',
      { cmd: 'fly' },
      { cmd: 'click' },
      { cmd: 'click', selector: '<' },
      { cmd: 'click', id: 99999 },
      { cmd: 'key', key: 'Hyper+q' },
      { cmd: 'resize', width: 0, height: 5 },
      { cmd: 'diff', from: 'never' },
      { cmd: 'analyze', type: 'speed' },
      { cmd: 'wait', for: { text: 'never' }, timeout_ms: 50 },
    ];
    for (const command of wrong)
      expect(await ask(command)).toMatchObject({
        ok: false,
        error: expect.stringMatching(/^[^\n]+$/),
      });
    expect((await send({ cmd: 'snapshot' })).ok).toBe(true);
  });

  test('errors leaves out those that a listener prevented', async () => {
    const { ask } = await pageOf({
      engine,
      script: `addEventListener('error', (event) => event.error === 'quiet' && event.preventDefault());`,
    });
    const js = `for (const error of ['quiet', 'loud']) queueMicrotask(() => { throw error }); void Promise.reject('late')`;
    const errors = [await ask({ cmd: 'eval', js }), await ask({ cmd: 'wait', ms: 20 })].flatMap(
      (reply) => reply.errors ?? [],
    );
    expect(errors).toEqual(['loud', 'late']);
  });

  test('a stuck app is reported', async () => {
    const { run, events } = await pageOf({ engine });
    await run('for (const end = Date.now() + 4500; Date.now() < end;);');
    expect(events).toContainEqual({
      warning: 'app_frozen',
      frozen_ms: expect.any(Number),
      queued_commands: 0,
    });
  });
});

test('test list names a running harness, and test kill ends it', async () => {
  const app = launch(['--headless', NOTES]);
  await app.send({ cmd: 'snapshot' });
  const name = `rvst-test-${app.child.pid}`;
  expect(await output(RVST, ['test', 'list'])).toContain(name);
  expect((await rvst(['test', 'kill', `rvst-test-${process.pid}`])).status).toBe(1);
  await output(RVST, ['test', 'kill', name]);
  await app.exited;
  expect(await output(RVST, ['test', 'list'])).not.toContain(name);
});

test.for([
  ['a mark and CRLF', Buffer.from('\ufeff{"cmd":"eval","js":"\'é\'"}\r\n\r\n')],
  ['UTF-16', Buffer.from('\ufeff{"cmd":"eval","js":"\'é\'"}\r\n', 'utf16le')],
  ['no last line feed', Buffer.from('{"cmd":"eval","js":"\'é\'"}')],
] as const)('a script with %s is read, and its end closes the harness', async ([, input]) => {
  expect(
    JSON.parse(await output(RVST, ['test', 'launch', '--headless', NOTES], { input })).value,
  ).toBe('é');
});
