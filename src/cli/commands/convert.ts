import { resolve } from "node:path";
import { type Command, Option } from "commander";
import { InputError, within } from "../../common/errors.ts";
import { counted } from "../../common/print.ts";
import {
  FORMAT_NAMES,
  FORMATS,
  type FormatName,
  formatForFile,
  openCheatList,
  updateUsrcheat,
  writeCheatList,
} from "../../formats/cheats/formats.ts";
import { type CheatList, cheatsIn, USRCHEAT_ENCODINGS, type UsrcheatEncoding } from "../../formats/cheats/list.ts";
import { isUsrcheat } from "../../formats/cheats/usrcheat-read.ts";
import { formatGameId } from "../../formats/game-id.ts";
import { parseInput, readInput, writeOutput } from "../../node/files.ts";
import type { CodeFileOptions } from "../code-files.ts";
import { readMerged } from "../merged-lists.ts";
import { encodingOption, gameIdOption, jsonOption } from "../options.ts";
import { report, say } from "../output.ts";
import { progressOf } from "../progress.ts";

interface Options extends CodeFileOptions {
  format?: FormatName;
  datEncoding?: UsrcheatEncoding;
  title?: string;
  update?: boolean;
  force?: boolean;
  json?: boolean;
}

/** Converting a few codes onto a flashcart's whole database is an easy slip, and a costly one. */
async function refuseToLoseGames(path: string, list: CheatList): Promise<void> {
  const existing = await readInput(path).catch(() => undefined);
  if (!existing || !isUsrcheat(existing)) return;
  const kept = new Set(list.games.map(({ id }) => id && formatGameId(id)));
  const lost = within(path, () => openCheatList(existing)).games.filter(({ id }) => !kept.has(formatGameId(id!)));
  if (lost.length > 0)
    throw new InputError(
      `${path} has ${counted(lost.length, "other game")}. Use --update to add to it, or --force to replace it`,
    );
}

async function convert(paths: string[], options: Options, command: Command): Promise<void> {
  const output = paths.pop()!;
  if (paths.length === 0) command.error("error: name the input, then the output");
  const format =
    options.format ??
    formatForFile(output) ??
    (output === "-" ? "text" : command.error(`error: ${output} has no known extension; choose with --format`));
  if (options.update && format !== "usrcheat") command.error("error: --update works on a usrcheat.dat");
  if (options.json && output === "-") command.error("error: --json and the output cannot both go to standard output");

  const { list: read, problems } = await readMerged(paths, options);
  const list = { ...read, title: options.title ?? read.title };
  if (format === "usrcheat" && output !== "-" && !options.update && !options.force)
    await refuseToLoseGames(output, list);
  const { bytes, losses } = options.update
    ? await parseInput(output, (existing) => updateUsrcheat(existing, list.games))
    : writeCheatList(list, format, { encoding: options.datEncoding, onProgress: progressOf(`Writing ${output}`) });
  const [loss] = [...problems, ...losses];
  if (loss && !options.force && output !== "-" && paths.some((path) => resolve(path) === resolve(output)))
    throw new InputError(
      `${output} is also an input, and would not come through whole (${loss}). Use --force to replace it`,
    );
  await writeOutput(output, bytes);

  for (const loss of losses) say(`warning: ${loss}`);
  const codes = list.games.reduce((total, { items }) => total + cheatsIn(items).length, 0);
  if (!options.json)
    say(`Converted ${counted(codes, "code")} in ${counted(list.games.length, "game")} to ${FORMATS[format].label}`);
  report(options, { format, games: list.games.length, codes, problems, losses }, []);
}

export function addConvert(program: Command): void {
  program
    .command("convert")
    .description("convert or merge cheat files")
    .argument("<files...>", "one or more files or URLs in any format, then the file to write")
    .addOption(
      new Option("--format <name>", "what to write (default: by the output's extension)").choices(FORMAT_NAMES),
    )
    .addOption(gameIdOption())
    .option("--title <text>", "the list's title")
    .option("--update", "add the codes to the output, an existing usrcheat.dat, leaving its other games as they are")
    .option("--force", "replace a usrcheat.dat that has other games, or an input that would lose something")
    .addOption(encodingOption())
    .addOption(
      new Option("--dat-encoding <name>", "the encoding of a usrcheat.dat that is written").choices(USRCHEAT_ENCODINGS),
    )
    .addOption(jsonOption())
    .action(convert);
}
