// The save states that `--state` names.

import { within } from "../common/errors.ts";
import { formatGameId } from "../formats/game-id.ts";
import { readSaveState } from "../formats/save-state.ts";
import { nameOf, parseInput } from "../node/files.ts";
import { CORE_NAMES, CORES, type CoreName } from "../targets/emulator/cores.ts";
import type { Emulator } from "../targets/emulator/emulator.ts";
import { readDump } from "../targets/files.ts";
import { say } from "./output.ts";

export interface StateFile {
  readonly core: CoreName | undefined;
  loadInto(emulator: Emulator): void;
}

export function readStateFile(path: string): Promise<StateFile> {
  return parseInput(path, (bytes) => {
    const maker = readSaveState(bytes).emulator;
    const { game } = readDump(bytes);
    return {
      core: CORE_NAMES.find((name) => CORES[name].label === maker),
      loadInto(emulator) {
        within(nameOf(path), () => emulator.loadState({ bytes }));
        const [saved, playing] = [game && formatGameId(game.id), formatGameId(emulator.game.id)];
        if (saved && saved !== playing)
          say(`warning: ${nameOf(path)} was saved in the game ${saved}, and this is ${playing}`);
      },
    };
  });
}
