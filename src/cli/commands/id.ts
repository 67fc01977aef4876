import type { Command } from "commander";
import { InputError } from "../../common/errors.ts";
import { formatGameId, regionOf } from "../../formats/game-id.ts";
import { type Game, HEADER_SIZE, hasRomHeader, identify } from "../../formats/rom.ts";
import { parseInput } from "../../node/files.ts";
import { Dump } from "../../targets/dump.ts";
import { readGameOrDump } from "../../targets/files.ts";
import { jsonOption } from "../options.ts";
import { report, say } from "../output.ts";

/** The header alone is enough. */
function gameIn(bytes: Uint8Array, name: string): Game {
  const opened = bytes.length >= HEADER_SIZE && hasRomHeader(bytes) ? bytes : readGameOrDump(bytes, name);
  const game = opened instanceof Dump ? opened.game : identify(opened);
  if (!game) throw new InputError("This dump has no copy of the game's header");
  return game;
}

async function id(path: string, options: { json?: boolean }): Promise<void> {
  const game = await parseInput(path, gameIn);
  const region = regionOf(game.id);
  report(options, { id: formatGameId(game.id), title: game.title, region }, [formatGameId(game.id)]);
  if (!options.json) say(region ? `${game.title} (${region})` : game.title);
}

export function addId(program: Command): void {
  program
    .command("id")
    .description("print a game's ID")
    .argument("<game>", "a game, or a dump of one")
    .addOption(jsonOption())
    .action(id);
}
