import { autocompletion, type CompletionContext, type CompletionResult } from '@codemirror/autocomplete';
import type { Extension } from '@codemirror/state';
import { hoverTooltip, type EditorView, type Tooltip } from '@codemirror/view';
import { askTypes } from './client.js';
import type { Explanation } from './service.js';

/** The comment comes first, as a signature of RxJS's or zod's can fill the box. */
function explanationView({ signature, comment }: Explanation): HTMLElement {
  const view = Object.assign(document.createElement('div'), { className: 'pg-explanation' });
  if (comment) view.append(Object.assign(document.createElement('p'), { textContent: comment }));
  view.append(Object.assign(document.createElement('code'), { textContent: signature }));
  return view;
}

/** A file that the compiler cannot help with can still be edited. */
const noHelp = (): undefined => undefined;

async function complete(context: CompletionContext): Promise<CompletionResult | null> {
  const { state, pos, explicit } = context;
  if (!explicit && !context.matchBefore(/[A-Za-z_$][\w$]*\??\.?|[)\]]\??\.|['"]/)) return null;
  const code = state.doc.toString();
  const entries = (await askTypes('completions', code, pos).catch(noHelp)) ?? [];
  return {
    from: context.matchBefore(/[\w$]*/)!.from,
    validFor: /^[\w$]*$/,
    options: entries.map(({ name, rank }) => ({
      label: name,
      boost: -rank,
      async info() {
        const found = await askTypes('explainCompletion', code, pos, name).catch(noHelp);
        return found ? explanationView(found) : null;
      },
    })),
  };
}

async function explain({ state }: EditorView, at: number): Promise<Tooltip | null> {
  const found = await askTypes('explain', state.doc.toString(), at).catch(noHelp);
  return found ? { pos: found.from, end: found.to, create: () => ({ dom: explanationView(found) }) } : null;
}

/** Completion, and doc comments on hover. */
export const typeHelp: Extension = [
  autocompletion({ override: [complete], icons: false }),
  hoverTooltip(explain, { hideOnChange: true }),
];
