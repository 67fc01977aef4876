// How lessons see what the user has done: by the practice game's link map, and by trying the active codes.
import symbols from "../../../practice-game/symbols.json" with { type: "json" };
import { runCode } from "../../codes/run.ts";
import { fixedAt, type Location } from "../../memory/location.ts";
import type { ValueType } from "../../memory/values.ts";
import { trainer, usePublished } from "../app/connection.ts";

export const HEALTH = Number(symbols.health);
export const COINS = Number(symbols.coins);
export const LEVEL_POINTER = Number(symbols.level);
export const TIMER: Location = { base: LEVEL_POINTER, offsets: [0x1c] };
export const LEVEL_NUMBER: Location = { base: LEVEL_POINTER, offsets: [0] };
const MERCY_FRAMES = Number(symbols.hero) + 0xf;

export async function peek(where: number | Location, type: ValueType): Promise<number> {
  return (await trainer.memory.peek(typeof where === "number" ? fixedAt(where) : where, type)) ?? 0;
}

export const isPlaying = async (): Promise<boolean> => (await peek(LEVEL_POINTER, "u32")) !== 0;
export const wasJustHit = async (): Promise<boolean> => (await peek(MERCY_FRAMES, "u8")) > 0;
export const timerAddress = async (): Promise<number> => (await peek(LEVEL_POINTER, "u32")) + TIMER.offsets[0]!;

export function isFreshSearch(type: ValueType): boolean {
  const { options, steps } = usePublished.getState().search;
  return options?.type === type && steps.length === 1;
}

/** Whether the search is down to `most` results, with `address` still among them. */
export async function narrowedTo(address: number, most: number): Promise<boolean> {
  const { steps, index } = usePublished.getState().search;
  return index > 0 && steps[index]!.count <= most && trainer.search.includes(address);
}

/** What the enabled codes write, by address, when the level pointer is `pointer` and the rest of memory is zero. */
export function writesWith(pointer: number): Map<number, number> {
  const writes = new Map<number, number>();
  for (const { code, enabled } of usePublished.getState().runList.codes) {
    if (enabled)
      runCode(code, {
        read: (address) => (address === LEVEL_POINTER ? pointer : 0),
        write: (address, _, value) => writes.set(address, value),
      });
  }
  return writes;
}
