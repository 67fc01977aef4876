import { MAIN_RAM } from "../../src/memory/addresses.ts";
import { blockAt } from "../../src/memory/memory.ts";
import { runtime } from "../../src/node/runtime.ts";
import { Dump } from "../../src/targets/dump.ts";
import { Trainer } from "../../src/trainer/trainer.ts";

/** Zeroed RAM, with 32-bit `words` at their addresses. */
export function dumpWith(words = {}) {
  const dump = new Dump([blockAt(MAIN_RAM, new Uint8Array(MAIN_RAM.size))]);
  for (const [address, value] of Object.entries(words)) dump.memory.write(Number(address), 4, value);
  return dump;
}

export function trainerOnDump(words = {}) {
  return Trainer.on(dumpWith(words), runtime);
}

/** Code lines with `/` between them. */
export function lines(text) {
  return text
    .split("/")
    .map((line) => line.trim())
    .join("\n");
}
