export const PANEL_TITLES = {
  game: "Game",
  search: "Search",
  results: "Results",
  runList: "Run-list",
  library: "Library",
  debugger: "Debugger",
  verify: "Verify",
  watches: "Watches",
  hex: "Hex",
  disassembly: "Disassembly",
  prove: "Prove",
  pointers: "Pointers",
  accesses: "Writers",
  saves: "Saves",
  notes: "Notes",
};

export type PanelId = keyof typeof PANEL_TITLES;
