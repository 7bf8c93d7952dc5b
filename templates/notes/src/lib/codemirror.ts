import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { markdownKeymap, markdownLanguage } from '@codemirror/lang-markdown';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { search, searchKeymap } from '@codemirror/search';
import { EditorState, type Extension } from '@codemirror/state';
import { EditorView, keymap, placeholder } from '@codemirror/view';
import { tags } from '@lezer/highlight';

export { EditorView };

const colours = HighlightStyle.define([
  { tag: [tags.heading, tags.strong], fontWeight: '700' },
  { tag: tags.emphasis, fontStyle: 'italic' },
  { tag: tags.strikethrough, textDecoration: 'line-through' },
  { tag: [tags.link, tags.url], color: 'var(--accent)' },
  { tag: tags.monospace, fontFamily: 'monospace', fontSize: '0.92em' },
  { tag: [tags.processingInstruction, tags.quote], color: 'var(--faint)' },
]);

const look = EditorView.theme({
  '&': { height: '100%' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'inherit', lineHeight: '1.6' },
  '.cm-content': { padding: '20px 24px', caretColor: 'var(--text)' },
  '.cm-line': { padding: '0' },
  '.cm-placeholder': { color: 'var(--faint)' },
  '.cm-panels': { background: 'var(--side)', color: 'var(--text)', borderColor: 'var(--line)' },
  '.cm-panel .cm-button, .cm-panel .cm-textfield': { background: 'var(--page)', fontSize: '12px' },
});

export function stateOf(doc: string, ...more: Extension[]): EditorState {
  return EditorState.create({
    doc,
    extensions: [
      history(),
      search({ top: true }),
      keymap.of([...markdownKeymap, ...defaultKeymap, ...historyKeymap, ...searchKeymap]),
      markdownLanguage,
      syntaxHighlighting(colours),
      placeholder('Start writing…'),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': 'Note' }),
      look,
      more,
    ],
  });
}
