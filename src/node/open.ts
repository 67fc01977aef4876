import { Dump } from "../targets/dump.ts";
import { Emulator, type EmulatorOptions } from "../targets/emulator/emulator.ts";
import { readGameOrDump } from "../targets/files.ts";
import { Trainer } from "../trainer/trainer.ts";
import { parseInput } from "./files.ts";
import { runtime } from "./runtime.ts";

/** A trainer on the game or dump at `path`, or on the practice game. */
export async function openTrainer(path?: string, options: EmulatorOptions = {}): Promise<Trainer> {
  const opened = path === undefined ? await runtime.practiceGame() : await parseInput(path, readGameOrDump);
  return Trainer.on(opened instanceof Dump ? opened : await Emulator.boot(runtime, opened, options), runtime);
}
