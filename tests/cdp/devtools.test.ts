// What Chrome's DevTools asks of a page, in its own order.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ENGINES } from '../support/command.ts';
import { debug, decodePicture, inspect } from '../support/debugging.ts';

const SHEET = `body { margin: 0; color: green }
/* A brace in a comment: { */
.box, .other {
  margin: 10px; padding: 5px; border: 2px solid;
  width: 100px; height: 50px;
  background: red;
  /* opacity: 0.5; */
  colour: "a;}";
  @media (min-width: 10px) { outline: none }
}
.box:hover { color: blue }
.box::before { content: '' }`;

const APP = {
  'index.html': `<!doctype html><link rel=stylesheet href=app.css>
    <div class=box style="z-index: 1"></div><ul><li>a</li><li>b</li></ul>
    <script type=module src=app.js></script>`,
  'app.css': SHEET,
  'app.js': `console.log('before', { a: [1] });
globalThis.work = function work(step) {
  const box = document.querySelector('.box');
  let total = step * 2;
  total += step;
  return total;
};
//# sourceMappingURL=app.js.map`,
  'app.js.map': '{"version":3,"sources":["app.ts"],"mappings":"AAAA"}',
};

describe.for(ENGINES)('on %s', (engine) => {
  let app: Awaited<ReturnType<typeof debug>>;
  let tools: Awaited<ReturnType<typeof inspect>>;
  let root: any;

  beforeAll(async () => {
    app = await debug(APP, engine);
    await app.run('0');
    tools = await inspect(app.address);
    for (const domain of ['Page', 'Runtime', 'DOM', 'CSS', 'Overlay'])
      await tools.send(`${domain}.enable`);
    ({ root } = await tools.send('DOM.getDocument'));
  });
  afterAll(() => app.close());

  const find = async (selector: string) =>
    (await tools.send('DOM.querySelector', { nodeId: root.nodeId, selector })).nodeId;
  const stylesOf = async (selector: string) =>
    tools.send('CSS.getMatchedStylesForNode', { nodeId: await find(selector) });
  const authorRules = (matches: any[]) =>
    matches.filter(({ rule }) => rule.origin !== 'user-agent');
  const pixel = async (x: number, y: number) =>
    decodePicture(Buffer.from((await tools.send('Page.captureScreenshot')).data, 'base64')).at(
      x,
      y,
    );
  const edit = ({ styleSheetId, range }: any, text: string) =>
    tools.send('CSS.setStyleTexts', { edits: [{ styleSheetId, range, text }] });

  test('the tree follows the page, and can be edited', async () => {
    const [list, first] = [await find('ul'), await find('li')];
    await tools.value(`const list = document.querySelector('ul');
      list.append(list.firstChild); list.title = 'moved'; list.lastChild.firstChild.data = 'c'`);
    expect(await tools.next('DOM.attributeModified')).toEqual({
      nodeId: list,
      name: 'title',
      value: 'moved',
    });
    const shown = [first, await find('li')];
    const { nodeId: removed } = await tools.next('DOM.childNodeRemoved');
    const { node, previousNodeId } = await tools.next('DOM.childNodeInserted');
    const left = shown.filter((id) => id !== removed);
    left.splice(left.indexOf(previousNodeId) + 1, 0, node.nodeId);
    expect(left).toEqual(shown.toReversed());
    await tools.send('DOM.markUndoableState');
    await tools.send('DOM.setAttributesAsText', { nodeId: list, name: 'title', text: 'id="x y"' });
    await tools.send('DOM.setOuterHTML', { nodeId: first, outerHTML: '<li>d</li><li>e</li>' });
    const markup = async () => (await tools.send('DOM.getOuterHTML', { nodeId: list })).outerHTML;
    expect(await markup()).toBe('<ul id="x y"><li>b</li><li>d</li><li>e</li></ul>');
    await tools.send('DOM.undo');
    expect(await markup()).toBe('<ul title="moved"><li>b</li><li>c</li></ul>');
  });

  test('an element has its rules, each with its place in the sheet', async () => {
    const { matchedCSSRules, inherited, pseudoElements, inlineStyle } = await stylesOf('.box');
    const [own, nested] = authorRules(matchedCSSRules);
    expect(matchedCSSRules[0].rule.origin).toBe('user-agent');
    expect(own.matchingSelectors).toEqual([0]);
    expect(own.rule.selectorList.selectors[1]).toEqual({
      text: '.other',
      range: { startLine: 2, startColumn: 6, endLine: 2, endColumn: 12 },
    });
    expect(own.rule.style.cssProperties.slice(5)).toMatchObject([
      { text: 'background: red;', parsedOk: true, range: { startLine: 5, startColumn: 2 } },
      { name: 'opacity', value: '0.5', disabled: true },
      { name: 'colour', value: '"a;}"', parsedOk: false },
    ]);
    expect(own.rule.style.cssProperties[0].longhandProperties).toContainEqual(
      expect.objectContaining({ name: 'margin-left', value: '10px' }),
    );
    expect(nested.rule.media).toMatchObject([{ text: '(min-width: 10px)' }]);
    expect(authorRules(inherited[0].matchedCSSRules)[0].rule.selectorList.text).toBe('body');
    expect(pseudoElements.map((each: any) => each.pseudoType)).toEqual(['before']);
    expect(inlineStyle.cssText).toBe('z-index: 1');
    const { header } = await tools.next('CSS.styleSheetAdded');
    expect(header).toMatchObject({
      styleSheetId: own.rule.styleSheetId,
      sourceURL: 'http://app.localhost/app.css',
    });
    const nodeId = await find('.box');
    const { computedStyle } = await tools.send('CSS.getComputedStyleForNode', { nodeId });
    expect(computedStyle).toContainEqual({ name: 'color', value: 'rgb(0, 128, 0)' });
    const { model } = await tools.send('DOM.getBoxModel', { nodeId });
    const boxes = [model.margin, model.border, model.padding, model.content];
    expect(boxes.map((quad) => quad[1])).toEqual([0, 10, 12, 17]);
    expect([model.width, model.height]).toEqual([114, 64]);
  });

  test('an edit changes the picture, and is undone', async () => {
    const style = async () => authorRules((await stylesOf('.box')).matchedCSSRules)[0].rule.style;
    await tools.send('DOM.markUndoableState');
    const before = await style();
    await edit(before, before.cssText.replace('red', 'lime'));
    expect(await pixel(50, 40)).toEqual([0, 255, 0]);
    expect((await style()).cssText).toContain('/* opacity: 0.5; */');
    await expect(edit(await style(), 'color: red } p {')).rejects.toThrow('not valid');
    await edit((await stylesOf('.box')).inlineStyle, 'background: blue;');
    expect(await pixel(50, 40)).toEqual([0, 0, 255]);
    await tools.send('DOM.undo');
    expect(await pixel(50, 40)).toEqual([255, 0, 0]);
    expect(await tools.send('CSS.getStyleSheetText', before)).toEqual({ text: SHEET });
  });

  test('a rule can be added, turned off, and given a state', async () => {
    const color = (selector: string) =>
      tools.value(`getComputedStyle(document.querySelector('${selector}')).color`);
    const { styleSheetId } = await tools.send('CSS.createStyleSheet');
    const location = { startLine: 0, startColumn: 0, endLine: 0, endColumn: 0 };
    const { rule } = await tools.send('CSS.addRule', { styleSheetId, ruleText: 'ul {}', location });
    const { styles } = await edit(rule.style, 'color: red;');
    expect(await color('ul')).toBe('rgb(255, 0, 0)');
    await edit(styles[0], '/* color: red; */');
    const [off] = authorRules((await stylesOf('ul')).matchedCSSRules);
    expect(off.rule.style.cssProperties).toMatchObject([{ name: 'color', disabled: true }]);
    const nodeId = await find('.box');
    await tools.send('CSS.forcePseudoState', { nodeId, forcedPseudoClasses: ['hover'] });
    expect(await color('.box')).toBe('rgb(0, 0, 255)');
    await tools.send('CSS.forcePseudoState', { nodeId, forcedPseudoClasses: [] });
    expect(await color('.box')).toBe('rgb(0, 128, 0)');
  });

  test('the picker highlights what it points at, unseen by the app', async () => {
    await tools.value(`globalThis.seen = []; addEventListener('click', () => seen.push('click'));
      new MutationObserver(() => seen.push('change')).observe(document, { childList: true, subtree: true })`);
    const highlightConfig = { showInfo: true, contentColor: { r: 0, g: 0, b: 255 } };
    await tools.send('Overlay.setInspectMode', { mode: 'searchForNode', highlightConfig });
    await app.send({ cmd: 'click', x: 50, y: 40 });
    const { backendNodeId } = await tools.next('Overlay.inspectNodeRequested');
    const { node } = await tools.send('DOM.describeNode', { backendNodeId });
    expect(node.attributes).toContain('box');
    expect([await pixel(50, 40), await pixel(14, 14)]).toEqual([
      [0, 0, 255],
      [255, 0, 0],
    ]);
    await tools.send('Overlay.setInspectMode', { mode: 'none' });
    expect([await pixel(50, 40), await tools.value('seen')]).toEqual([[255, 0, 0], []]);
  });

  test('the console has earlier messages, tables and the selected node', async () => {
    const early = await tools.next('Runtime.consoleAPICalled');
    expect(early.stackTrace.callFrames[0]).toMatchObject({
      url: 'http://app.localhost/app.js',
      lineNumber: 0,
    });
    expect(early.args[1].preview.properties).toMatchObject([{ name: 'a', value: 'Array(1)' }]);
    await tools.value(`console.table([{ a: 1 }]); console.log(new DOMRect(1, 2, 3, 4))`);
    const [rows] = (await tools.next('Runtime.consoleAPICalled')).args;
    expect(rows.preview.properties[0].valuePreview.properties).toMatchObject([
      { name: 'a', value: '1' },
    ]);
    const [rect] = (await tools.next('Runtime.consoleAPICalled')).args;
    expect(rect.preview.properties).toContainEqual({ name: 'width', type: 'number', value: '3' });

    const type = async (expression: string, more = {}) => {
      const params = { expression, replMode: true, includeCommandLineAPI: true, ...more };
      return (await tools.send('Runtime.evaluate', params)).result;
    };
    await tools.send('DOM.setInspectedNode', { nodeId: await find('.box') });
    const selected = await type('$0');
    expect(selected).toMatchObject({ subtype: 'node', description: 'div.box' });
    const { result } = await tools.send('Runtime.getProperties', selected);
    expect(result.find(({ name }: any) => name === 'className').value.value).toBe('box');
    expect(result.filter(({ name }: any) => name.includes('$_'))).toEqual([]);
    await type('const count = 1');
    await type('const count = await Promise.resolve(2)');
    expect(await type('count++', { throwOnSideEffect: true })).toMatchObject({
      className: 'EvalError',
    });
    expect((await type(`await null; count + ';'`)).value).toBe('2;');
    expect(await tools.value(`'$0' in window`)).toBe(false);
  });

  test('an unknown method is an error', async () => {
    for (const method of ['Page.printToPDF', 'Nothing.enable', 'constructor', 'Target.nothing'])
      expect((await tools.ask(method)).error).toEqual({
        code: -32601,
        message: `'${method}' wasn't found`,
      });
    expect((await tools.ask('Runtime.evaluate')).error.code).toBe(-32602);
    expect((await tools.ask('CSS.setStyleTexts')).error).toBeDefined();
    expect(await tools.value('1 + 1')).toBe(2);
  });

  if (engine === 'quickjs') {
    test('says which engine has breakpoints', async () => {
      await expect(tools.send('Debugger.enable')).rejects.toThrow('--engine node');
    });
    return;
  }

  test('stops at a breakpoint, shows its variables, and steps', async () => {
    await tools.send('Debugger.enable');
    const script = await tools.next('Debugger.scriptParsed', ({ url }) => url.endsWith('/app.js'));
    const url = new URL(script.sourceMapURL, script.url).href;
    const { resource } = await tools.send('Network.loadNetworkResource', { url });
    const { data } = await tools.send('IO.read', { handle: resource.stream });
    expect(atob(data)).toBe(APP['app.js.map']);
    expect(tools.events.filter(({ params }) => /^(rvst|node):/.test(params.url))).toEqual([]);

    const { breakpointId } = await tools.send('Debugger.setBreakpointByUrl', {
      url: script.url,
      lineNumber: 4,
    });
    const result = tools.value('work(20)');
    const [{ scopeChain, callFrameId }] = (await tools.next('Debugger.paused')).callFrames;
    const locals = (await tools.send('Runtime.getProperties', scopeChain[0].object)).result;
    expect(locals.map(({ name, value }: any) => [name, value.description])).toEqual([
      ['step', '20'],
      ['box', 'div.box'],
      ['total', '40'],
    ]);
    await tools.send('Debugger.evaluateOnCallFrame', { callFrameId, expression: 'total = 100' });
    expect(authorRules((await stylesOf('.box')).matchedCSSRules)).toHaveLength(2);
    await tools.send('Debugger.stepOver');
    expect((await tools.next('Debugger.paused')).callFrames[0].location.lineNumber).toBe(5);
    await tools.send('Debugger.resume');
    expect(await result).toBe(120);
    await tools.send('Debugger.removeBreakpoint', { breakpointId });
  });

  test('pauses in the next script of the app', async () => {
    await tools.value('void setTimeout(work, 1000, 1)');
    await tools.send('Debugger.pause');
    expect((await tools.next('Debugger.paused')).callFrames[0].functionName).toBe('work');
    await tools.send('Debugger.resume');
  });

  test('records a profile, and a trace that holds one', async () => {
    const spin = '(function spin() { for (let left = 2e8; left > 0; left--); })()';
    await tools.send('Profiler.enable');
    await tools.send('Profiler.start');
    await tools.value(spin);
    expect(JSON.stringify((await tools.send('Profiler.stop')).profile)).toContain('"spin"');
    await tools.send('Tracing.start');
    await tools.value(spin);
    await tools.send('Tracing.end');
    const { value } = await tools.next('Tracing.dataCollected');
    expect(JSON.stringify(value.find(({ name }: any) => name === 'ProfileChunk'))).toContain(
      '"spin"',
    );
  });

  test('a breakpoint outlasts a reload, and the app goes on when the client leaves', async () => {
    await tools.send('Debugger.setBreakpointByUrl', { urlRegex: 'app\\.js$', lineNumber: 0 });
    await tools.send('Page.reload');
    expect((await tools.next('Debugger.paused')).callFrames[0].location.lineNumber).toBe(0);
    tools.socket.close();
    expect(await app.run('work(1)')).toBe(3);
  });
});
