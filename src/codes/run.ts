import { oneOf } from "../common/errors.ts";
import type { Memory } from "../memory/memory.ts";
import { type Code, decode } from "./code.ts";
import { Machine, NESTINGS, type Nesting, type Stop } from "./machine.ts";

/** Runs one pass of `code` on `memory`. Returns why it stopped early, if it did. */
export function runCode(code: Code, memory: Memory, nesting: Nesting = "counted"): Stop | undefined {
  const machine = new Machine(code, decode(code), memory, oneOf("nesting mode", nesting, NESTINGS));
  while (machine.upcoming) machine.step();
  return machine.stop;
}
