// Plays random keys and clicks in editable content and in a model of it, which is one string.
import { expect, test } from 'vitest';
import { scene } from './scene.ts';

const START =
  'ab <b>cd</b><p>ef<i>g <u>h</u></i><span contenteditable=false>#</span>ij</p>\n' +
  '<ul>\n<li>kl</li>\n<li><a href=/x>mn</a> o</li>\n</ul><h2>pq<br>rs</h2><p><br></p><blockquote><p>tu</p></blockquote>';
const TEXT = 'ab cd\nefg h#ij\nkl\nmn o\npq\nrs\n\ntu';
const SEEDS = Number(process.env.RVST_SEEDS ?? 2);

function randomFrom(seed: number) {
  return (below: number) => ((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) >>> 8) % below;
}

class Model {
  text = TEXT;
  anchor = 0;
  focus = 0;

  get extent() {
    return [this.anchor, this.focus].sort((a, b) => a - b);
  }

  moveTo(offset: number, extend = false) {
    this.focus = Math.min(Math.max(offset, 0), this.text.length);
    if (!extend) this.anchor = this.focus;
  }

  type(text: string, [start, end] = this.extent) {
    this.text = this.text.slice(0, start) + text + this.text.slice(end);
    this.moveTo(start + text.length);
  }

  press(combination: string) {
    const [key, extend] = [combination.replace('Shift+', ''), combination.startsWith('Shift')];
    const [start, end] = this.extent;
    const isCaret = start === end;
    const [back, on] = extend ? [this.focus, this.focus] : [start, end];
    const step = +(extend || isCaret);
    if (key === 'ArrowLeft') this.moveTo(back - step, extend);
    if (key === 'ArrowRight') this.moveTo(on + step, extend);
    if (key === 'Home') this.moveTo(this.text.slice(0, back).lastIndexOf('\n') + 1, extend);
    if (key === 'End') this.moveTo(`${this.text}\n`.indexOf('\n', on), extend);
    if (key === 'Backspace') this.type('', [Math.max(start - +isCaret, 0), end]);
    if (key === 'Delete') this.type('', [start, end + +isCaret]);
    if (key === 'Enter') this.type('\n');
  }
}

/** Runs in the page: the lines that the markup makes, read without the editor's help, and that markup. */
function shown() {
  const lines: string[] = [];
  let line: string | null = null;
  const close = () => {
    if (line?.replaceAll(' ', '')) lines.push(line);
    line = null;
  };
  const read = (node: any) => {
    const isBlock = node.nodeType === 1 && !getComputedStyle(node).display.startsWith('inline');
    if (isBlock) close();
    if (node.nodeName === 'BR') [lines[lines.length], line] = [line ?? '', null];
    if (node.nodeType === 3) line = (line ?? '') + node.data.replaceAll('\n', ' ');
    node.childNodes.forEach(read);
    if (isBlock) close();
  };
  read($('#f'));
  const collapsed = lines.map((each) => each.replace(/ +/g, ' ').replace(/^ | $/g, ''));
  return [collapsed.join('\n').replaceAll('\u00a0', ' '), $('#f').innerHTML];
}

/** Runs in the page: a point just inside the left edge of the letter with this index. */
function onLetter(index: number) {
  const walker = document.createTreeWalker($('#f'), 4);
  for (let node: any; (node = walker.nextNode());) {
    for (const { index: at } of node.data.matchAll(/[a-z]/g)) {
      if (index-- > 0) continue;
      const range = document.createRange();
      range.setStart(node, at);
      range.setEnd(node, at + 1);
      const { x, y, height } = range.getBoundingClientRect();
      return { x: Math.round(x + 2), y: Math.round(y + height / 2) };
    }
  }
}

const MOVES = ['ArrowLeft', 'ArrowRight', 'ArrowLeft', 'ArrowRight', 'Home', 'End'];
const KEYS = [
  ...MOVES,
  ...MOVES.map((key) => `Shift+${key}`),
  ...['Backspace', 'Backspace', 'Delete', 'Delete', 'Enter', 'Enter', 'Shift+Enter'],
  ...['Control+b', 'Control+i'],
];
const COMMANDS = [
  'insertOrderedList',
  'indent',
  'outdent',
  'justifyCenter',
  'formatBlock',
  'removeFormat',
];

test.for(Array.from({ length: SEEDS }, (_, index) => index + 1))(
  'random keys and clicks lose and reorder nothing, with seed %i',
  async (seed) => {
    const page = await scene(
      `<style>#f * { margin-block: 0; font-size: 10px } #f { font: 10px/11px monospace }</style>
       <div id=f contenteditable>${START}</div>`,
    );
    const [random, model, played] = [randomFrom(seed), new Model(), [] as string[]];
    const html = () => page.run(() => $('#f').innerHTML);
    const original = await html();
    await page.run(() => $('#f').focus());
    let before = original;
    for (let step = 0; step < 120; step++) {
      const [kind, letters] = [random(20), [...model.text.matchAll(/[a-z]/g)]];
      if (kind < 6) {
        const text = random(4) === 0 ? ' ' : String.fromCharCode(97 + random(26));
        played.push(`type '${text}'`);
        model.type(text);
        await page.send({ cmd: 'type', text });
      } else if (kind < 9 && letters.length > 0) {
        const index = random(letters.length);
        played.push(`click ${index}`);
        model.moveTo(letters[index].index);
        // Without this, a click on the selection would count as the start of a drag.
        await page.run(() => getSelection().collapseToStart());
        await page.click(await page.run(onLetter, index));
      } else if (kind === 9) {
        played.push(COMMANDS[random(COMMANDS.length)]);
        await page.run((name) => document.execCommand(name, false, 'h3'), played.at(-1));
      } else {
        const key = KEYS[random(KEYS.length)];
        // In an empty item Enter leaves the list, and adds no line.
        const [start, end] = model.extent;
        const emptiesLine = `\n${model.text}`[start] === '\n' && `${model.text}\n`[end] === '\n';
        if (key === 'Enter' && emptiesLine && before.includes('<li')) continue;
        played.push(key);
        model.press(key);
        await page.send({ cmd: 'key', key });
      }
      const [text, now] = await page.run(shown);
      expect(text, `${played.slice(-4).join(', ')} in\n${before}\ngave\n${now}\n`).toBe(model.text);
      before = now;
    }
    const edited = await html();
    await page.run(() => {
      while (document.execCommand('undo'));
    });
    expect(await html()).toBe(original);
    await page.run(() => {
      while (document.execCommand('redo'));
    });
    expect(await html()).toBe(edited);
  },
);
