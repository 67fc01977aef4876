// The address menu on a line of the editor, for the place that the line writes or reads.
import { EditorView } from "@codemirror/view";
import { decode } from "../../../codes/code.ts";
import { flowOf } from "../../../codes/flow.ts";
import { errorsIn, readPaste, textLineOf, valuesOf } from "../../../codes/paste.ts";
import { formatLocation } from "../../../memory/location.ts";
import { UNSIGNED } from "../../../memory/values.ts";
import { addressMenu } from "../../address/address-menu.tsx";
import type { Subject } from "../../address/subject.ts";
import { isMenuKey, showMenu } from "../../ui/menus.tsx";

function subjectOn(text: string, line: number): Subject | undefined {
  const pasted = readPaste(text).codes.find(({ wordLines }) => wordLines.includes(line));
  if (!pasted || errorsIn(pasted).length > 0) return undefined;
  const { sites } = flowOf(decode(valuesOf(pasted.words)));
  const site = sites.find(({ instruction }) => textLineOf(pasted, instruction.line) === line);
  const { location, size } = site?.writes ?? site?.reads ?? {};
  return location && { location, type: UNSIGNED[size === 2 || size === 4 ? size : 1] };
}

/** Where there is a selection or no address, the browser's own menu is the useful one. */
function open(view: EditorView, position: number, event?: MouseEvent): boolean {
  const { doc, selection } = view.state;
  const subject = selection.main.empty && subjectOn(doc.toString(), doc.lineAt(position).number);
  if (!subject) return false;
  const { node } = view.domAtPos(position);
  const line = (node instanceof Element ? node : node.parentElement)?.closest(".cm-line");
  showMenu(formatLocation(subject.location), addressMenu(subject), line ?? view.dom, event);
  return true;
}

export const lineMenu = EditorView.domEventHandlers({
  contextmenu: (event, view) =>
    open(view, event.button === 2 ? view.posAtCoords(event, false) : view.state.selection.main.head, event),
  keydown: (event, view) => isMenuKey(event) && open(view, view.state.selection.main.head),
});
