import { type DockviewApi, DockviewReact, type IDockviewPanelProps } from "dockview-react";
import { type FunctionComponent, type ReactNode, useEffect, useState } from "react";
import { AccessesPanel } from "../panels/accesses/AccessesPanel.tsx";
import { DebuggerPanel } from "../panels/debugger/DebuggerPanel.tsx";
import { DisassemblyPanel } from "../panels/disassembly/DisassemblyPanel.tsx";
import { GamePanel } from "../panels/game/GamePanel.tsx";
import { HexPanel } from "../panels/hex/HexPanel.tsx";
import { LibraryPanel } from "../panels/library/LibraryPanel.tsx";
import { NotesPanel } from "../panels/notes/NotesPanel.tsx";
import { PointersPanel } from "../panels/pointers/PointersPanel.tsx";
import { ProvePanel } from "../panels/prove/ProvePanel.tsx";
import { ResultsPanel } from "../panels/results/ResultsPanel.tsx";
import { RunListPanel } from "../panels/run-list/RunListPanel.tsx";
import { SavesPanel } from "../panels/saves/SavesPanel.tsx";
import { SearchPanel } from "../panels/search/SearchPanel.tsx";
import { VerifyPanel } from "../panels/verify/VerifyPanel.tsx";
import { WatchesPanel } from "../panels/watches/WatchesPanel.tsx";
import { Visible } from "../ui/use-polled.ts";
import { PANEL_TITLES, type PanelId, setDock } from "./navigation.ts";
import { usePreferences } from "./preferences.ts";
import "dockview-react/dist/styles/dockview.css";
import "./dock.css";

const PANELS: Record<PanelId, FunctionComponent> = {
  game: GamePanel,
  search: SearchPanel,
  results: ResultsPanel,
  runList: RunListPanel,
  library: LibraryPanel,
  debugger: DebuggerPanel,
  watches: WatchesPanel,
  hex: HexPanel,
  disassembly: DisassemblyPanel,
  verify: VerifyPanel,
  prove: ProvePanel,
  pointers: PointersPanel,
  accesses: AccessesPanel,
  saves: SavesPanel,
  notes: NotesPanel,
};

function PanelFrame({ api }: IDockviewPanelProps): ReactNode {
  const id = api.id as PanelId;
  const Panel = PANELS[id];
  const [visible, setVisible] = useState(api.isVisible);
  useEffect(() => {
    const listening = api.onDidVisibilityChange(({ isVisible }) => setVisible(isVisible));
    return () => listening.dispose();
  }, [api]);
  return (
    <section className="panel" data-panel={id} aria-label={`${PANEL_TITLES[id]} panel`} tabIndex={-1}>
      <Visible value={visible}>
        <Panel />
      </Visible>
    </section>
  );
}

const COMPONENTS = Object.fromEntries(Object.keys(PANELS).map((id) => [id, PanelFrame]));
let current: DockviewApi | undefined;

export function resetLayout(api = current): void {
  if (!api) return;
  api.clear();
  const addGroup = (ids: PanelId[], position?: { referencePanel: PanelId; direction: "right" | "below" }): void => {
    for (const [index, id] of ids.entries()) {
      api.addPanel({
        id,
        component: id,
        title: PANEL_TITLES[id],
        inactive: index > 0,
        position: index > 0 ? { referencePanel: ids[0]! } : position,
      });
    }
  };
  addGroup(["game", "saves", "notes"]);
  addGroup(["search"], { referencePanel: "game", direction: "right" });
  addGroup(["runList", "library", "debugger", "verify"], { referencePanel: "search", direction: "right" });
  addGroup(["results"], { referencePanel: "search", direction: "below" });
  addGroup(["watches", "hex", "disassembly", "prove", "pointers", "accesses"], {
    referencePanel: "runList",
    direction: "below",
  });
  api.getPanel("game")?.api.setSize({ width: Math.max(272, api.width * 0.235) });
  api.getPanel("search")?.api.setSize({ width: Math.max(340, api.width * 0.25) });
}

function start(api: DockviewApi): void {
  current = api;
  setDock(api);
  const { layout } = usePreferences.getState();
  try {
    if (layout) api.fromJSON(layout);
  } catch {
    // The dock clears itself when a stored layout does not load.
  }
  if (api.panels.length === 0) resetLayout(api);
  api.onDidLayoutChange(() => usePreferences.setState({ layout: api.toJSON() }));
}

export function Dock(): ReactNode {
  return (
    <main className="dock">
      <DockviewReact
        components={COMPONENTS}
        theme={{ name: "nitro", className: "dockview-theme-nitro" }}
        onReady={({ api }) => start(api)}
      />
    </main>
  );
}
