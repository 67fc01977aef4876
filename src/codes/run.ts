import type { Memory } from "../memory/memory.ts";
import { type Code, decode } from "./code.ts";
import { checkNesting, Machine, type Nesting, type Stop } from "./machine.ts";

/** Runs one pass of `code` on `memory`. Returns why it stopped early, if it did. */
export function runCode(code: Code, memory: Memory, nesting: Nesting = "counted"): Stop | undefined {
  const machine = new Machine(code, decode(code), memory, checkNesting(nesting));
  while (machine.upcoming) machine.step();
  return machine.stop;
}
