import { type ReactNode, useState } from "react";
import { buildCode, type Recipe, undoing } from "../../codes/build.ts";
import { checkCode } from "../../codes/check/check.ts";
import { type Code, formatCode } from "../../codes/code.ts";
import { messageOf } from "../../common/errors.ts";
import { nameOf, type Subject } from "../address/subject.ts";
import { trainer, usePublished } from "../app/connection.ts";
import { showPanel } from "../app/navigation.ts";
import { Button, Select, TextField, TypeSelect } from "../ui/controls.tsx";
import { Dialog } from "../ui/dialogs.tsx";
import { copy } from "../ui/files.ts";
import { ButtonPicker } from "./ButtonPicker.tsx";
import { CodeListing } from "./CodeListing.tsx";
import { BUTTON_FIELDS, type Draft, FORMS, firstDraft, recipeFrom, TEXT_FIELDS } from "./draft.ts";

/** Adds a built code to the run-list. A patch brings its "off" code, switched off. */
export async function addToRunList(name: string, recipe: Recipe): Promise<void> {
  await trainer.runList.add(name, buildCode(recipe));
  if (recipe.kind === "patch") await trainer.runList.add(`${name} (off)`, buildCode(undoing(recipe)), false);
  showPanel("runList");
}

function Preview({ draft }: { draft: Draft }): ReactNode {
  const regions = usePublished((state) => state.target.regions);
  let code: Code;
  try {
    code = buildCode(recipeFrom(draft));
  } catch (error) {
    return (
      <p className="muted padded">
        {draft.location ? messageOf(error) : "Give an address, and the code appears here."}
      </p>
    );
  }
  return (
    <>
      <CodeListing code={code} />
      {checkCode(code, { regions }).map(({ message }) => (
        <p key={message} className="warning padded">
          {message}.
        </p>
      ))}
      {draft.kind === "adjust" && (
        <p className="muted padded">The throttle reads the ARM7's timer 0, which most games keep running.</p>
      )}
    </>
  );
}

export function BuilderDialog({ subject, current }: { subject?: Subject; current?: number | undefined }): ReactNode {
  const [draft, setDraft] = useState(() => firstDraft(subject, current));
  const change = (changes: Partial<Draft>): void => setDraft({ ...draft, ...changes });
  const form = FORMS[draft.kind];
  const defaultName = `${form.verb} ${subject?.name ? nameOf(subject) : draft.location}`;
  const textField = (field: keyof typeof TEXT_FIELDS): ReactNode => (
    <TextField
      key={field}
      mono
      label={TEXT_FIELDS[field][0]}
      placeholder={TEXT_FIELDS[field][1]}
      title={TEXT_FIELDS[field][1]}
      autoFocus={field === (subject ? "value" : "location")}
      onFocus={({ target }) => target.select()}
      value={draft[field]}
      onChange={(text) => change({ [field]: text })}
    />
  );

  return (
    <Dialog
      wide
      title="Make a code"
      action={{ label: "Add to the run-list", run: () => addToRunList(draft.name || defaultName, recipeFrom(draft)) }}
      extra={<Button action={() => copy(formatCode(buildCode(recipeFrom(draft))))}>Copy</Button>}
    >
      <div className="columns">
        <div className="stack">
          <Select
            label="What"
            className="fills"
            value={draft.kind}
            onChange={(kind) => change({ kind })}
            options={Object.entries(FORMS).map(([kind, { label }]) => [kind as Recipe["kind"], label])}
          />
          <TextField label="Name" placeholder={defaultName} value={draft.name} onChange={(name) => change({ name })} />
          {textField("location")}
          {form.typed && <TypeSelect className="fills" value={draft.type} onChange={(type) => change({ type })} />}
          {form.texts.map(textField)}
        </div>
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, which the keyboard must be able to do */}
        <section className="preview" aria-label="The code" tabIndex={0}>
          <Preview draft={draft} />
        </section>
      </div>
      <div className="row" style={{ gap: 24 }}>
        {form.buttons.map((field) => (
          <ButtonPicker
            key={field}
            label={BUTTON_FIELDS[field]}
            value={draft[field]}
            onChange={(buttons) => change({ [field]: buttons })}
          />
        ))}
      </div>
    </Dialog>
  );
}
