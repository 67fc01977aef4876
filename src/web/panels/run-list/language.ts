import { linter } from "@codemirror/lint";
import type { Extension } from "@codemirror/state";
import { errorsIn, readPaste } from "../../../codes/paste.ts";

export const codeLanguage: Extension = linter(({ state: { doc } }) => {
  const { codes, warnings } = readPaste(doc.toString());
  return [...codes.flatMap(errorsIn), ...warnings].map(({ line, severity, message }) => ({
    from: doc.line(line).from,
    to: doc.line(line).to,
    severity,
    message,
  }));
});
