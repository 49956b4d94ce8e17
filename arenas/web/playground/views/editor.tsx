import { autocompletion, closeBrackets } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap, indentWithTab } from '@codemirror/commands';
import { javascript } from '@codemirror/lang-javascript';
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from '@codemirror/language';
import { setDiagnostics } from '@codemirror/lint';
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Problem } from '../messages.js';

const COLOURS = HighlightStyle.define([
  { tag: tags.keyword, color: 'var(--accent)' },
  { tag: tags.string, color: 'var(--good)' },
  { tag: [tags.number, tags.bool, tags.null], color: 'var(--seller)', fontWeight: '600' },
  { tag: tags.comment, color: 'var(--muted)', fontStyle: 'italic' },
  { tag: [tags.function(tags.variableName), tags.function(tags.propertyName)], color: 'var(--buyer)' },
]);

interface EditorProps {
  readonly code: string;
  readonly problem?: Problem;
  readonly onChange: (code: string) => void;
  /** For Ctrl+Enter. */
  readonly onRun: () => void;
}

export function Editor(props: EditorProps): JSX.Element {
  const { code, problem } = props;
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const latest = useRef(props);
  latest.current = props;

  useLayoutEffect(() => {
    const editor = new EditorView({
      parent: parent.current!,
      doc: code,
      extensions: [
        lineNumbers(),
        highlightSpecialChars(),
        EditorView.lineWrapping,
        history(),
        indentOnInput(),
        bracketMatching(),
        closeBrackets(),
        autocompletion(),
        javascript({ typescript: true }),
        syntaxHighlighting(COLOURS),
        keymap.of([
          { key: 'Mod-Enter', run: () => (latest.current.onRun(), true) },
          ...defaultKeymap,
          ...historyKeymap,
          indentWithTab,
        ]),
        EditorView.contentAttributes.of({ 'aria-label': 'Code' }),
        EditorView.updateListener.of(({ docChanged, state }) => {
          const text = state.doc.toString();
          if (docChanged && text !== latest.current.code) latest.current.onChange(text);
        }),
      ],
    });
    view.current = editor;
    return () => editor.destroy();
  }, []);

  useLayoutEffect(() => {
    const { doc } = view.current!.state;
    if (doc.toString() !== code)
      view.current!.dispatch({ changes: { from: 0, to: doc.length, insert: code } });
  }, [code]);

  useLayoutEffect(() => {
    const { state } = view.current!;
    const marks = [];
    if (problem?.line) {
      const { from, to, text } = state.doc.line(Math.min(problem.line, state.doc.lines));
      const indent = text.length - text.trimStart().length;
      marks.push({ from: from + indent, to, severity: 'error', message: problem.message } as const);
    }
    view.current!.dispatch(setDiagnostics(state, marks));
  }, [problem]);

  return <div class="pg-editor" ref={parent} />;
}
