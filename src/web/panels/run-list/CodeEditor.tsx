import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { lintKeymap } from "@codemirror/lint";
import { EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { type ReactNode, type RefObject, useEffect, useEffectEvent, useRef } from "react";
import { trainer, usePublished } from "../../app/connection.ts";
import { codeLanguage } from "./language.ts";

const HINT = "Paste or type codes, then Upload. For example:\n\nInfinite lives\n020973EC 00000063";

/** The run-list's text. The editor leads; the worker's copy replaces it only when something else changed that. */
export function CodeEditor({
  editor,
  onUpload,
}: {
  editor: RefObject<EditorView | null>;
  onUpload: () => void;
}): ReactNode {
  const parent = useRef<HTMLDivElement>(null);
  const revision = usePublished((state) => state.runList.draftRevision);
  const upload = useEffectEvent(() => {
    onUpload();
    return true;
  });

  useEffect(() => {
    const view = new EditorView({
      parent: parent.current!,
      doc: usePublished.getState().runList.draft,
      extensions: [
        keymap.of([{ key: "Mod-Enter", run: () => upload() }, ...defaultKeymap, ...historyKeymap, ...lintKeymap]),
        history(),
        lineNumbers(),
        placeholder(HINT),
        codeLanguage,
        EditorView.contentAttributes.of({ "aria-label": "Codes", "data-first-stop": "", tabindex: "0" }),
        EditorView.updateListener.of(
          ({ docChanged, state }) => docChanged && trainer.runList.configure({ draft: state.doc.toString() }),
        ),
      ],
    });
    editor.current = view;
    return () => view.destroy();
  }, [editor]);

  // biome-ignore lint/correctness/useExhaustiveDependencies: a new revision is the signal to take the draft
  useEffect(() => {
    const view = editor.current!;
    const { draft } = usePublished.getState().runList;
    if (draft === view.state.doc.toString()) return;
    view.dispatch({
      changes: { from: 0, to: view.state.doc.length, insert: draft },
      selection: { anchor: draft.length },
      scrollIntoView: true,
    });
  }, [editor, revision]);

  return <div className="code-editor" ref={parent} />;
}
