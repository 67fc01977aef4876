import symbols from "../../practice-game/symbols.json" with { type: "json" };
import { parseLocation } from "../../src/memory/location.ts";
import { openTrainer } from "../../src/node/open.ts";

/** Where the practice game keeps things, from its link map. */
export const AT = Object.fromEntries(Object.entries(symbols).map(([name, address]) => [name, Number(address)]));
export const TIMER = `[${symbols.level}]+1C`;
export const STARS = `[[${symbols.level}]+24]+8`;

/** From switching on to standing in level 1. */
export const START = "wait 20; Start 2; wait 8";
/** Onto the spikes for one hit, and off again. */
export const GET_HURT = "Left 20; Right 20; wait 30";

export async function inLevelOne(options = {}) {
  const trainer = await openTrainer(undefined, options);
  await trainer.play(START);
  return trainer;
}

export function peek(trainer, where, type) {
  return trainer.memory.peek(typeof where === "number" ? { base: where, offsets: [] } : parseLocation(where), type);
}
