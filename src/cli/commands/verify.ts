import { join } from "node:path";
import type { Command } from "commander";
import type { Nesting } from "../../codes/machine.ts";
import { makeFolder, writeOutput } from "../../node/files.ts";
import { openTrainer } from "../../node/open.ts";
import type { CoreName } from "../../targets/emulator/cores.ts";
import { parseInputScript } from "../../targets/input.ts";
import { type Scenario, verifyCodes } from "../../trainer/experiments/verify.ts";
import { readCodesToRun } from "../code-files.ts";
import {
  coreOption,
  encodingOption,
  framesOption,
  inputOption,
  jsonOption,
  nestingOption,
  repeated,
  startAfterOption,
  wholeNumber,
} from "../options.ts";
import { EXIT, report } from "../output.ts";
import { progressOf } from "../progress.ts";
import { readStateFile } from "../state-files.ts";

interface Options {
  codes: string;
  frames: number;
  seed: number;
  nesting: Nesting;
  startAfter: number;
  input?: string;
  state?: string[];
  core?: CoreName;
  encoding?: string;
  screenshots?: string;
  json?: boolean;
}

async function verify(game: string | undefined, options: Options): Promise<void> {
  const { frames, screenshots } = options;
  const input = options.input === undefined ? undefined : parseInputScript(options.input);
  const paths = options.state ?? [];
  const states = await Promise.all(paths.map(readStateFile));
  const { emulator } = await openTrainer(game, { core: options.core ?? states[0]?.core });
  const codes = await readCodesToRun(options.codes, options.encoding, emulator.game.id);
  const scenarios: Scenario[] = [{ name: "boot", input, frames }];
  for (const [index, path] of paths.entries()) {
    const twin = await emulator.twin();
    states[index]!.loadInto(twin);
    scenarios.push({ name: path, state: twin.saveState(), input, frames });
  }
  if (screenshots) await makeFolder(screenshots);

  const verifications = await verifyCodes(emulator, codes, scenarios, options, { onProgress: progressOf("Verifying") });
  const results = [];
  for (const [index, { name, tried, failures }] of verifications.entries()) {
    const listed = [];
    for (const [position, { screenshot, line, ...failure }] of failures.entries()) {
      const path = screenshots && join(screenshots, `code-${index + 1}-failure-${position + 1}.png`);
      if (path) await writeOutput(path, screenshot);
      listed.push({ ...failure, line: line + 1, screenshot: path });
    }
    results.push({ name, tried, failures: listed });
  }

  const passed = results.every(({ failures }) => failures.length === 0);
  const lines = results.flatMap(({ name, tried, failures }) => [
    `${name}: ${failures.length > 0 ? "FAILED" : "nothing went wrong"}`,
    ...failures.map(
      ({ scenario, frame, line, message, screenshot }) =>
        `  Line ${line}, frame ${frame} from ${scenario}: ${message}${screenshot ? ` (${screenshot})` : ""}`,
    ),
    `  ${tried}`,
  ]);
  report(options, { passed, codes: results }, lines);
  if (!passed) process.exitCode = EXIT.failed;
}

export function addVerify(program: Command): void {
  program
    .command("verify")
    .description("replay a game with and without each code; exits 1 if anything goes wrong")
    .argument("[game]", "a game (default: the practice game)")
    .requiredOption("--codes <file>", "the codes, in any format: those switched on, or all of plain text")
    .addOption(framesOption(1))
    .addOption(inputOption())
    .option("--seed <n>", "for the random input used without --input", wholeNumber(0), 1)
    .option("--state <file>", "also start from this save state; may be repeated", repeated)
    .option("--screenshots <folder>", "write a picture of each failure")
    .addOption(nestingOption())
    .addOption(startAfterOption())
    .addOption(encodingOption())
    .addOption(coreOption())
    .addOption(jsonOption())
    .action(verify);
}
