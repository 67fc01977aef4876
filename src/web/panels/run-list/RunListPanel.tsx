import type { EditorView } from "@codemirror/view";
import { type ReactNode, useState } from "react";
import { InputError } from "../../../common/errors.ts";
import { trainer, usePublished } from "../../app/connection.ts";
import { BuilderDialog } from "../../builder/BuilderDialog.tsx";
import { useSubmit } from "../../ui/attempt.ts";
import { Button, ErrorText, Select } from "../../ui/controls.tsx";
import { showDialog } from "../../ui/dialogs.tsx";
import { usePolled } from "../../ui/use-polled.ts";
import { ActiveCodes } from "./ActiveCodes.tsx";
import { CodeEditor } from "./CodeEditor.tsx";
import { goToLine } from "./Problems.tsx";
import "./run-list.css";

export function RunListPanel(): ReactNode {
  const { nesting, startAfter } = usePublished((state) => state.runList);
  const activity = usePolled(() => trainer.runList.activity(), 100);
  const [view, setView] = useState<EditorView>();
  const { submit, error } = useSubmit(async () => {
    if (!view) return;
    const [first] = await trainer.runList.upload(view.state.doc.toString());
    if (!first) return;
    goToLine(view, first.line);
    throw new InputError(`Not uploaded, because of line ${first.line}. The active codes keep running.`);
  });

  return (
    <>
      <div className="toolbar">
        <Button className="primary" title="Make the editor's codes the active ones (Ctrl+Enter)" action={submit}>
          Upload
        </Button>
        <Button action={() => showDialog(<BuilderDialog />)}>Build…</Button>
        <span className="grow" />
        <Select
          label="Nesting"
          className="muted"
          value={nesting}
          options={[
            ["counted", "Counted"],
            ["flat", "Flat"],
          ]}
          onChange={(nesting) => trainer.runList.configure({ nesting })}
        />
        <label className="muted" title="Hold the codes back while the game starts up">
          Start after frame
          <input
            className="start-after"
            type="number"
            min={0}
            defaultValue={startAfter}
            onChange={({ target }) =>
              trainer.runList.configure({
                startAfter: Math.min(2 ** 31, Math.max(0, Math.floor(target.valueAsNumber) || 0)),
              })
            }
          />
        </label>
      </div>
      {error && (
        <div className="toolbar">
          <ErrorText>{error}</ErrorText>
        </div>
      )}
      <div className="run-list">
        <CodeEditor view={view} onReady={setView} activity={activity} onUpload={submit} />
        <ActiveCodes activity={activity ?? []} />
      </div>
    </>
  );
}
