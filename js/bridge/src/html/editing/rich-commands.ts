// The commands of `execCommand` that format or insert markup, with their states and values.
import { document } from '../../dom/document.ts';
import type { Node } from '../../dom/node.ts';
import { parseFragment } from '../../dom/parse.ts';
import { type Extent, isSamePoint, type Point } from '../../dom/ranges/boundary.ts';
import { descendantText, isText } from '../../dom/tree.ts';
import {
  alignmentOf,
  blockFormatOf,
  FORMAT_BLOCK,
  formatBlock,
  indent,
  justify,
  outdent,
} from './commands/blocks.ts';
import { deleteRange } from './commands/delete.ts';
import { computedForm, type Format, FORMATS } from './commands/formats.ts';
import { leavesIn, removeFormat, setFormat, unlink, valueAt } from './commands/inline.ts';
import { insertText } from './commands/insert.ts';
import { selectedLines } from './commands/lines.ts';
import { listTagOf, toggleList } from './commands/lists.ts';
import { insertNodes } from './commands/markup.ts';
import type { ContentEditor } from './content-editor.ts';
import { pinned } from './content/changes.ts';
import { elementOf } from './content/nodes.ts';
import { type Content, type Paragraph, pointOf } from './content/paragraph.ts';
import { create, holdOpen } from './content/structure.ts';
import { parsePasted } from './pasted-markup.ts';

export type State = boolean | 'mixed';

interface RichCommand {
  /** Empty where Input Events has no name for it. */
  inputType: string;
  /** Returns false for a value that it cannot use. */
  run(editor: ContentEditor, value: string, inputType: string): boolean | void;
  state?(editor: ContentEditor): State;
  value?(editor: ContentEditor): string;
  /** What an editor of plain text takes in its place. */
  asText?(value: string): string;
}

const stateFrom = (each: boolean[]): State =>
  each.includes(true) && (!each.includes(false) || 'mixed');

/** The value of each selected leaf, or else the one that typing would give. */
function valuesOf(editor: ContentEditor, format: Format): string[] {
  const { content } = editor;
  const extent = editor.extent();
  const leaves = leavesIn(content, extent);
  const texts = leaves.filter(isText);
  const asked = texts.length > 0 ? texts : leaves;
  if (asked.length > 0) return asked.map((leaf) => valueAt(content, format, leaf));
  const element = elementOf(pointOf(content.locate(extent[0])).node);
  return [editor.typingFormats().get(format) ?? format.read(element, content.root)];
}

function applyFormat(
  editor: ContentEditor,
  format: Format,
  value: string,
  inputType: string,
): void {
  const typing = editor.typingFormats();
  editor.format({ inputType, data: format.on ? null : value }, (content, extent) => {
    if (leavesIn(content, extent).length > 0) return setFormat(content, extent, format, value);
    const rival = format === FORMATS.subscript ? FORMATS.superscript : FORMATS.subscript;
    if (value && format.property === rival.property) typing.set(rival, '');
    typing.set(format, value);
    return extent;
  });
}

function toggle(format: Format, inputType: string): RichCommand {
  const state = (editor: ContentEditor) =>
    stateFrom(valuesOf(editor, format).map((each) => each === format.on));
  const run = (editor: ContentEditor) =>
    applyFormat(
      editor,
      format,
      state(editor) === true ? (format.off ?? '') : format.on!,
      inputType,
    );
  return { inputType, state, run };
}

/** `parse` gives a value as `format` reads it, or empty if it is none. */
function valued(format: Format, inputType: string, parse?: (value: string) => string): RichCommand {
  return {
    inputType,
    run(editor, value) {
      const parsed = parse
        ? parse(value)
        : computedForm(editor.host, format.property!, value) ||
          (/^[\da-f]{3,6}$/i.test(value)
            ? computedForm(editor.host, format.property!, `#${value}`)
            : '');
      if (parsed) applyFormat(editor, format, parsed, inputType);
      return parsed !== '';
    },
    state: (editor) => new Set(valuesOf(editor, format)).size > 1 && 'mixed',
    value: (editor) => valuesOf(editor, format)[0]!,
  };
}

/** https://html.spec.whatwg.org/#rules-for-parsing-a-legacy-font-size */
function parseSize(value: string): string {
  const [, sign, digits] = /^\s*([+-]?)(\d+)/.exec(value) ?? [];
  return digits ? `${Math.min(7, Math.max(1, sign ? 3 + Number(sign + digits) : +digits))}` : '';
}

type LineCommand = (content: Content, lines: Paragraph[], value: string) => void;

function onLines(
  inputType: string,
  command: LineCommand,
  has?: (line: Paragraph) => boolean,
): RichCommand {
  const run = (editor: ContentEditor, value: string) =>
    editor.format({ inputType }, (content, extent) => {
      for (const point of extent) holdOpen(content.locate(point).paragraph);
      const isCaret = isSamePoint(...extent);
      const [start, end] = extent.map((point, index) =>
        pinned(pointOf(content.locate(point), index === 0 && !isCaret)),
      ) as [() => Point, () => Point];
      command(content, selectedLines(content, [start(), end()]), value);
      return [start(), end()];
    });
  const state = (editor: ContentEditor) =>
    stateFrom(selectedLines(editor.content, editor.extent()).map(has!));
  return { inputType, run, state: has && state };
}

const firstLine = (editor: ContentEditor) => editor.content.locate(editor.extent()[0]).paragraph;

const aligning = (inputType: string, alignment: string): RichCommand => ({
  ...onLines(
    inputType,
    (content, lines) => justify(content, lines, alignment),
    (line) => alignmentOf(line) === alignment,
  ),
  value: (editor) => alignmentOf(firstLine(editor)),
});

const listing = (inputType: string, tag: string) =>
  onLines(
    inputType,
    (content, lines) => toggleList(content, lines, tag),
    (line) => listTagOf(line) === tag,
  );

function inserting(inputType: string, make: (value: string) => Node): RichCommand {
  const run = (editor: ContentEditor, value: string) => {
    const fragment = document.createDocumentFragment();
    fragment.append(make(value));
    editor.format({ inputType }, (content, extent) => {
      const caret = insertNodes(content, deleteRange(content, extent), fragment);
      return [caret, caret];
    });
  };
  return { inputType, run };
}

function withAttribute(tag: string, name: string, value: string): Node {
  const element = create(tag);
  if (value) element.setAttribute(name, value);
  return element;
}

function createLink(editor: ContentEditor, address: string, inputType: string): boolean {
  const link = (content: Content, extent: Extent) => {
    // At a caret, the address is the link's text too.
    const isCaret = leavesIn(content, extent).length === 0;
    const target = isCaret ? insertText(content, extent, address) : extent;
    return setFormat(content, target, FORMATS.createlink, address);
  };
  if (address) editor.format({ inputType, data: address }, link);
  return address !== '';
}

const parse = (markup: string) => parseFragment(markup, null, document);
const blockFormat = onLines('', formatBlock);
const background = valued(FORMATS.hilitecolor, 'formatBackColor');

export const RICH_COMMANDS: Record<string, RichCommand> = {
  bold: toggle(FORMATS.bold, 'formatBold'),
  italic: toggle(FORMATS.italic, 'formatItalic'),
  underline: toggle(FORMATS.underline, 'formatUnderline'),
  strikethrough: toggle(FORMATS.strikethrough, 'formatStrikeThrough'),
  subscript: toggle(FORMATS.subscript, 'formatSubscript'),
  superscript: toggle(FORMATS.superscript, 'formatSuperscript'),
  fontname: valued(FORMATS.fontname, 'formatFontName'),
  fontsize: valued(FORMATS.fontsize, '', parseSize),
  forecolor: valued(FORMATS.forecolor, 'formatFontColor'),
  hilitecolor: background,
  backcolor: background,
  createlink: { inputType: 'insertLink', run: createLink },
  unlink: { inputType: '', run: (editor) => editor.format({ inputType: '' }, unlink) },
  removeformat: {
    inputType: 'formatRemove',
    run(editor, _, inputType) {
      editor.typingFormats().clear();
      editor.format({ inputType }, removeFormat);
    },
  },
  formatblock: {
    inputType: '',
    run(editor, value) {
      const tag = value.toLowerCase().replace(/^<(.*)>$/, '$1');
      return FORMAT_BLOCK.test(tag) && blockFormat.run(editor, tag, '');
    },
    value: (editor) => blockFormatOf(firstLine(editor)),
  },
  justifyleft: aligning('formatJustifyLeft', 'left'),
  justifycenter: aligning('formatJustifyCenter', 'center'),
  justifyright: aligning('formatJustifyRight', 'right'),
  justifyfull: aligning('formatJustifyFull', 'justify'),
  indent: onLines('formatIndent', indent),
  outdent: onLines('formatOutdent', outdent),
  insertorderedlist: listing('insertOrderedList', 'ol'),
  insertunorderedlist: listing('insertUnorderedList', 'ul'),
  inserthorizontalrule: inserting('insertHorizontalRule', (id) => withAttribute('hr', 'id', id)),
  insertimage: inserting('', (address) => withAttribute('img', 'src', address)),
  inserthtml: { ...inserting('', parse), asText: (markup) => descendantText(parsePasted(markup)) },
};
