// Where each panel belongs until the user moves it.
import type { DockviewApi, IDockviewPanel } from "dockview-react";
import { PANEL_TITLES, type PanelId } from "./panel-titles.ts";

interface Group {
  readonly ids: readonly PanelId[];
  readonly direction: "left" | "right" | "below";
  /** Without one, or while it is closed, `direction` names an edge of the window. */
  readonly neighbour?: PanelId;
}

const GROUPS: readonly Group[] = [
  { ids: ["game"], direction: "left" },
  { ids: ["search"], direction: "right", neighbour: "game" },
  { ids: ["runList", "library", "debugger", "verify"], direction: "right" },
  { ids: ["results"], direction: "below", neighbour: "search" },
  {
    ids: ["watches", "hex", "disassembly", "prove", "pointers", "accesses", "saves", "notes"],
    direction: "below",
    neighbour: "runList",
  },
];

/** Opens a panel behind one that it usually shares a group with, or else where its group would be. */
export function openPanel(dock: DockviewApi, id: PanelId): IDockviewPanel {
  const { ids, direction, neighbour } = GROUPS.find((group) => group.ids.includes(id))!;
  const sibling = ids.find((other) => dock.getPanel(other));
  const ownPlace = neighbour && dock.getPanel(neighbour) ? { referencePanel: neighbour, direction } : { direction };
  return dock.addPanel({
    id,
    component: id,
    title: PANEL_TITLES[id],
    inactive: sibling !== undefined,
    position: sibling ? { referencePanel: sibling } : ownPlace,
  });
}

export function layOut(dock: DockviewApi): void {
  dock.clear();
  for (const id of GROUPS.flatMap(({ ids }) => ids)) openPanel(dock, id);
  dock.getPanel("game")?.api.setSize({ width: Math.max(272, dock.width * 0.235) });
  dock.getPanel("search")?.api.setSize({ width: Math.max(340, dock.width * 0.25) });
}
