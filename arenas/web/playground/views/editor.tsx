import { closeBrackets } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyField, historyKeymap, indentWithTab } from '@codemirror/commands';
import { javascript } from '@codemirror/lang-javascript';
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from '@codemirror/language';
import { setDiagnostics, type Diagnostic } from '@codemirror/lint';
import { Annotation, EditorState, Transaction, type ChangeSpec } from '@codemirror/state';
import { EditorView, highlightSpecialChars, keymap, lineNumbers, tooltips } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Problem } from '../messages.js';
import { typeHelp } from '../types/extensions.js';
import type { TypeWarning } from '../types/service.js';
import type { Work } from '../work/desk.js';

const COLOURS = HighlightStyle.define([
  { tag: tags.keyword, color: 'var(--accent)' },
  { tag: tags.string, color: 'var(--good)' },
  { tag: [tags.number, tags.bool, tags.null], color: 'var(--seller)', fontWeight: '600' },
  { tag: tags.comment, color: 'var(--muted)', fontStyle: 'italic' },
  { tag: [tags.function(tags.variableName), tags.function(tags.propertyName)], color: 'var(--buyer)' },
]);

/** Marks a change that was not typed here. */
const fromOutside = Annotation.define<true>();

const WITH_HISTORY = { history: historyField };
/** The editor as each file was left, so that opening another file loses no step of undo. */
const leftStates = new Map<string | undefined, unknown>();

/** The one replacement that turns a text into another. Undo can still reach the edits outside it. */
function difference(old: string, next: string): ChangeSpec {
  const shorter = Math.min(old.length, next.length);
  let [start, end] = [0, 0];
  while (start < shorter && old[start] === next[start]) start++;
  while (start + end < shorter && old.at(-1 - end) === next.at(-1 - end)) end++;
  return { from: start, to: old.length - end, insert: next.slice(start, next.length - end) };
}

interface EditorProps {
  readonly work: Work;
  readonly problem?: Problem;
  /** Missing while the code is being checked. */
  readonly warnings?: readonly TypeWarning[];
  readonly onChange: (code: string) => void;
  /** For Ctrl+Enter. */
  readonly onRun: () => void;
}

export function Editor(props: EditorProps): JSX.Element {
  const { work, problem, warnings } = props;
  const { code } = work.bench;
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const latest = useRef(props);
  latest.current = props;

  useLayoutEffect(() => {
    const extensions = [
      lineNumbers(),
      highlightSpecialChars(),
      EditorView.lineWrapping,
      history(),
      indentOnInput(),
      bracketMatching(),
      closeBrackets(),
      typeHelp,
      // The editor's column would clip them.
      tooltips({ parent: document.body }),
      javascript({ typescript: true }),
      syntaxHighlighting(COLOURS),
      keymap.of([
        { key: 'Mod-Enter', run: () => (latest.current.onRun(), true) },
        ...defaultKeymap,
        ...historyKeymap,
        indentWithTab,
      ]),
      EditorView.contentAttributes.of({ 'aria-label': 'Code' }),
      EditorView.updateListener.of(({ transactions, state }) => {
        if (transactions.some((one) => one.docChanged && !one.annotation(fromOutside)))
          latest.current.onChange(state.doc.toString());
      }),
    ];
    const left = leftStates.get(work.name) as { doc: string } | undefined;
    const state =
      left?.doc === code
        ? EditorState.fromJSON(left, { extensions }, WITH_HISTORY)
        : EditorState.create({ doc: code, extensions });
    const editor = (view.current = new EditorView({ parent: parent.current!, state }));
    return () => {
      leftStates.set(latest.current.work.name, editor.state.toJSON(WITH_HISTORY));
      editor.destroy();
    };
  }, []);

  useLayoutEffect(() => {
    const shown = view.current!.state.doc.toString();
    if (shown === code) return;
    const annotations = [fromOutside.of(true), Transaction.addToHistory.of(!work.changedElsewhere)];
    view.current!.dispatch({ changes: difference(shown, code), annotations });
  }, [code]);

  useLayoutEffect(() => {
    // Until the new code has been checked, the editor moves the old marks along with the text.
    if (!warnings && !problem) return;
    const { state } = view.current!;
    const marks = (warnings ?? [])
      .filter(({ to }) => to <= state.doc.length)
      .map(({ from, to, message }): Diagnostic => ({ from, to, message, severity: 'warning' }));
    if (problem?.line) {
      const { from, to, text } = state.doc.line(Math.min(problem.line, state.doc.lines));
      const indent = text.length - text.trimStart().length;
      marks.push({ from: from + indent, to, severity: 'error', message: problem.message });
    }
    view.current!.dispatch(setDiagnostics(state, marks));
  }, [problem, warnings]);

  return <div class="pg-editor" ref={parent} />;
}
