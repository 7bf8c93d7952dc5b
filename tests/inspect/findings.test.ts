// Each analyzer and lint finds its fault, and stays quiet on a near miss.
import { expect, test } from 'vitest';
import { pageOf, pngOf } from '../support/command.ts';

const HIDDEN_FOR_READERS =
  'position: absolute; width: 1px; height: 1px; overflow: hidden; clip: rect(0, 0, 0, 0); color: white';
const HANDLE = `document.querySelector('#h')?.addEventListener('click', () => {});`;

async function findings(type: string, html: string) {
  const page = await pageOf({ html, script: HANDLE, files: { 'black.png': pngOf([0, 0, 0]) } });
  await page.send({ cmd: 'screenshot', path: `${page.folder}/loaded.png` });
  return (await page.send({ cmd: 'analyze', type })).findings;
}

test.for([
  ['diagnostics', 'zero_size', '<div style="height: 0; overflow: hidden">Lost</div>'],
  ['diagnostics', 'off_screen', '<p style="position: fixed; left: 900px">Lost</p>'],
  ['diagnostics', 'off_screen', '<p style="position: absolute; top: -300px">Lost</p>'],
  ['diagnostics', 'overlap', '<div>One</div><div style="margin-top: -18px">Two</div>'],
  ['diagnostics', 'no_handler', '<button>Idle</button>'],
  ['diagnostics', 'no_handler', '<form><button type=button>Idle</button></form>'],
  ['a11y', 'unnamed_control', '<button id=h><svg width=9 height=9></svg></button>'],
  ['a11y', 'unnamed_control', '<input>'],
  ['a11y', 'unnamed_image', '<img src=black.png>'],
  ['a11y', 'missing_role', '<div id=h>Press</div>'],
  ['a11y', 'unknown_role', '<div role=knob>Turn</div>'],
  ['contrast', 'contrast', '<p style="color: #999">Faint</p>'],
  ['contrast', 'contrast', '<s style="color: #999">Faint and struck</s>'],
  ['contrast', 'contrast', '<p style="opacity: 0.3">Faded</p>'],
  ['contrast', 'contrast', '<p style="background: url(black.png)">On a picture</p>'],
  [
    'contrast',
    'contrast',
    '<p style="width: fit-content; background: linear-gradient(90deg, white, black)">Fading into a gradient</p>',
  ],
])('%s finds %s in %s', async ([type, kind, html]) => {
  const found = (await findings(type, html)).filter((finding: any) => finding.severity !== 'info');
  expect(found).toMatchObject([{ kind, id: expect.any(Number), message: expect.any(String) }]);
});

test.for([
  '<form><label>Name <input></label><button>Send</button></form>',
  '<ul id=h><li><button>Handled above</button></ul>',
  '<button disabled style="color: #ccc">Off</button><button popovertarget=p>Open</button><div id=p popover>Hi</div>',
  `<button id=h><span style="${HIDDEN_FOR_READERS}">Close</span></button><a href=/ style="position: absolute; left: -9999px">Skip</a>`,
  '<div style="height: 40px; overflow: auto"><p style="margin-top: 900px">Scrolled away</p></div><p style="margin-top: 2000px">Below the fold</p>',
  '<div style="position: relative; width: 24px"><img alt="" src=black.png width=24 height=24>' +
    '<b style="position: absolute; top: 0; right: 0; background: white; font-size: 9px; line-height: 12px">3</b></div>',
  '<div style="height: 0"><p style="position: absolute">Placed elsewhere</p></div><div></div>',
  '<p style="color: #949494; font-size: 24px">Large</p><p style="color: white; background: url(black.png)">On black</p>',
  '<p><s>Struck through</s> <u>Underlined</u></p>',
  '<p>Behind a dialog</p><div style="position: fixed; inset: 0; background: #000d"></div>',
])('nothing is wrong with %s', async (html) => {
  expect(
    (await findings('all', html)).filter((finding: any) => finding.severity !== 'info'),
  ).toEqual([]);
});

test('contrast gives the colours as rendered, through translucent layers', async () => {
  const [finding] = await findings(
    'contrast',
    '<div style="background: blue"><p style="background: #ffffff80; color: #00000080">Mixed</p></div>',
  );
  expect(finding).toMatchObject({
    text: 'Mixed',
    background: '#8080ff',
    foreground: expect.stringMatching(/^#(3f|40){2}(7f|80)$/),
    aa: false,
    large_text: false,
  });
});

test('layout and heatmap give figures, and suggest_fixes says what to do', async () => {
  const { send } = await pageOf({
    html: '<div style="display: flex; height: 300px"><button>Idle</button></div>',
  });
  expect((await send({ cmd: 'analyze', type: 'layout' })).findings).toMatchObject([
    { node_count: 3, depth: 3 },
    { percent: 50 },
    { kind: 'white_space' },
    { rows: 1, columns: 0 },
  ]);
  expect((await send({ cmd: 'analyze', type: 'heatmap' })).findings).toMatchObject([{ nodes: 3 }]);
  expect((await send({ cmd: 'suggest_fixes' })).suggestions).toMatchObject([
    { severity: 'warning', message: expect.stringContaining('add an onclick') },
  ]);
  await send({
    cmd: 'eval',
    js: `document.querySelector('button').style.cssText = 'color: white; background: white'`,
  });
  expect((await send({ cmd: 'ascii', mode: 'validate' })).output).toMatch(/!!![^]*! text "Idle"/);
});

test.for([
  ['<div id=cause style="display: none"><p>It</p></div>', 'DisplayNone'],
  ['<div id=cause style="visibility: hidden"><p>It</p></div>', 'VisibilityHidden'],
  ['<div id=cause style="opacity: 0"><p>It</p></div>', 'OpacityZero'],
  [
    '<div id=cause style="height: 9px; overflow: hidden"><p style="margin-top: 50px">It</p></div>',
    'ClippedByAncestor',
  ],
  ['<div id=cause style="clip-path: inset(50%)"><p>It</p></div>', 'ClippedByAncestor'],
  ['<p>It</p><div id=cause style="position: fixed; inset: 0; background: red"></div>', 'CoveredBy'],
  ['<p style="height: 0">It</p>', 'ZeroSize'],
  ['<p style="margin-top: 700px">It</p>', 'OffScreen'],
])('why_not_visible tells %s as %s', async ([html, reason]) => {
  const { send } = await pageOf({ html });
  const [cause] = (await send({ cmd: 'find', selector: '#cause' })).nodes;
  expect(await send({ cmd: 'why_not_visible', selector: 'p' })).toMatchObject({
    visible: false,
    reasons: [cause ? `${reason}(${cause.id})` : reason],
  });
});

test.for([
  ['', ['no_effect']],
  ['p.textContent = "Other"', []],
  ['__rvst.minimize()', []],
  ['box.checked = true', []],
  ['p.style.color = "#eee"', ['contrast_regression']],
  ['p.style.color = "#555"', []],
  ['p.remove()', ['content_lost']],
  ['p.parentNode.prepend(p)', []],
  ['button.hidden = true', ['focus_lost']],
  ['button.hidden = true; box.focus()', []],
  ['p.insertAdjacentHTML("afterend", "<div><i></i></div>")', ['empty_content']],
  ['p.insertAdjacentHTML("afterend", "<div><svg></svg></div>")', []],
  ['p.insertAdjacentHTML("afterend", "<button>Idle</button>")', ['buttons_no_handlers']],
  ['p.insertAdjacentHTML("afterend", "<form><button>Send</button></form>")', []],
  ['p.insertAdjacentHTML("afterend", "<b>x</b>".repeat(30))', ['bulk_change']],
] as const)('a click that does `%s` has the lints %j', async ([action, lints]) => {
  const script = `const [button, p, box] = document.body.children; button.onclick = () => { ${action} };`;
  const { send } = await pageOf({
    html: '<button>Go</button><p>Some text</p><input type=checkbox>',
    script,
  });
  expect((await send({ cmd: 'click', text: 'Go' })).lints.map((each: any) => each.lint)).toEqual(
    lints,
  );
});

test('a scroll that moves nothing is a lint', async () => {
  const { send } = await pageOf({
    html: '<div style="height: 50px; overflow: auto"><p style="height: 70px; margin: 0"></p></div>',
  });
  const scroll = async () => (await send({ cmd: 'scroll', selector: 'div', delta: 40 })).lints;
  expect([await scroll(), await scroll()]).toMatchObject([
    [],
    [{ level: 'warning', lint: 'scroll_no_effect' }],
  ]);
});

test.for([
  [
    '<span id=a>First</span><span id=b hidden>second</span><input aria-labelledby="a b" aria-label=Unused>',
    'textbox',
    'First second',
  ],
  ['<label for=c>Agree <b>now</b></label><input id=c type=checkbox>', 'checkbox', 'Agree now'],
  ['<a href=/><img alt=Home><span aria-hidden=true>→</span></a>', 'link', 'Home'],
  ['<button><div>Two</div><div>lines</div></button>', 'button', 'Two lines'],
  ['<input type=search placeholder=Find>', 'searchbox', 'Find'],
  ['<input type=submit>', 'button', 'Submit'],
  ['<fieldset><legend>Size</legend></fieldset>', 'group', 'Size'],
  ['<section title=News></section>', 'region', 'News'],
  ['<table><tr><th>Row<td>1</table>', 'rowheader', 'Row'],
])('%s is a %s named %s', async ([html, role, name]) => {
  const { nodes } = await (await pageOf({ html })).send({ cmd: 'accessibility_tree' });
  expect(nodes).toContainEqual(expect.objectContaining({ role, name }));
});
