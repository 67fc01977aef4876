import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { hex } from "../src/common/print.ts";
import { buildCode, formatLocation, openGame, parseLocation, scanPointers } from "../src/node/index.ts";
import { AT, GET_HURT, STARS, START } from "./support/practice.ts";

it("the example finds health and prints its code", () => {
  expect(execFileSync(process.execPath, ["examples/infinite-health.mjs"], { encoding: "utf8" })).toBe(
    `1${hex(AT.health, 7)} 000001F4\n`,
  );
});

it("finds writers and pointers without moving the game on, and runs codes", async () => {
  const game = await openGame();
  await game.play(START);
  const [state, frame] = [game.saveState(), await game.read(AT.frame, "u32")];
  const [damage] = await game.findAccessors(AT.health, 2, GET_HURT);
  const { chains } = await scanPointers([await game.sample(STARS)]);
  expect([await game.read(AT.frame, "u32"), formatLocation(chains[0].location)]).toEqual([
    frame,
    formatLocation(parseLocation(STARS)),
  ]);

  await game.write(AT.health, "u16", 321);
  game.setCodes([buildCode(damage.disable)]);
  await game.play(GET_HURT);
  expect(await game.read(AT.health, "u16")).toBe(321);
  game.loadState(state);
  expect(await game.read(AT.health, "u16")).toBe(500);
  await expect(game.findAccessors(AT.health, 2, GET_HURT, { signal: AbortSignal.abort() })).rejects.toThrow(
    "Cancelled",
  );
});
