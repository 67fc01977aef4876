import { type ReactNode, useState } from "react";
import { setValue } from "../../codes/build.ts";
import { formatValue, parseValue } from "../../memory/values.ts";
import { trainer } from "../app/connection.ts";
import { showPanel } from "../app/navigation.ts";
import { TextField } from "../ui/controls.tsx";
import { Dialog } from "../ui/dialogs.tsx";
import { nameOf, type Subject } from "./subject.ts";

export function MakeCodeDialog({ subject, current }: { subject: Subject; current: number | undefined }): ReactNode {
  const [name, setName] = useState(`Hold ${nameOf(subject)}`);
  const [value, setText] = useState(formatValue(current ?? 0, subject.type));
  const run = async (): Promise<void> => {
    await trainer.runList.add(name, setValue(subject.location, subject.type, parseValue(value, subject.type)));
    showPanel("runList");
  };
  return (
    <Dialog title="Make a code" action={{ label: "Add to the run-list", run }}>
      <TextField label="Name" value={name} onChange={setName} />
      <TextField label="Value" mono autoFocus value={value} onChange={setText} />
    </Dialog>
  );
}
