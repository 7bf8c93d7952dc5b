import { fs } from '@rvst/vite-plugin/native';
import MarkdownIt from 'markdown-it';
import { isWithin, linkedPath } from './paths';

// HTML in a note stays text.
const markdown = new MarkdownIt({ html: false, linkify: true });

/** A note may be a stranger's, so it shows only the pictures in the notes' own folder. */
export function render(text: string, note: string, folder: string): string {
  const tokens = markdown.parse(text, {});
  for (const [at, { type, children }] of tokens.entries()) {
    if (type !== 'inline' || !children) continue;
    for (const image of children.filter((child) => child.type === 'image')) {
      const address = `${image.attrGet('src')}`;
      const path = linkedPath(note, address);
      if (path && isWithin(path, folder)) image.attrSet('src', fs.url(path));
      else if (!address.startsWith('data:')) image.type = 'text';
    }
    const isItem = tokens[at - 2]?.type === 'list_item_open';
    const box = isItem && /^\[([ x])\] /i.exec(children[0]?.content ?? '');
    if (box) children[0].content = (box[1] === ' ' ? '☐ ' : '☑ ') + children[0].content.slice(4);
  }
  return markdown.renderer.render(tokens, markdown.options, {});
}
