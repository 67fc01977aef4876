import { describe, expect, it } from "vitest";
import { AT, GET_HURT, inLevelOne, peek, STARS, TIMER } from "../../../test/support/practice.ts";
import { sameItems } from "../../common/bytes.ts";
import { BUTTONS } from "../../memory/buttons.ts";
import { readBytes } from "../../memory/memory.ts";
import { openTrainer } from "../../node/open.ts";
import { readBatterySave, toDsv } from "./battery.ts";
import { CORE_NAMES } from "./cores.ts";
import { checkSystemFile } from "./system-files.ts";

const ramOf = (trainer) => trainer.emulator.blocks()[0].bytes.slice();

describe.each(CORE_NAMES)("%s", (core) => {
  it("plays the practice game, with each value where its lesson needs it", async () => {
    const trainer = await openTrainer(undefined, { core });
    await trainer.play("wait 20");
    expect(await peek(trainer, TIMER, "u32")).toBeUndefined();
    await trainer.play(`Start 2; wait 8; ${GET_HURT}; B 2; Right 30`);
    const values = [
      [AT.health, "u16"],
      [AT.display, "u16"],
      [AT.coins, "u8"],
      [TIMER, "u32"],
      [STARS, "u16"],
      [AT.item, "u8"],
      [AT.jump_speed, "fixed"],
    ];
    expect(await Promise.all(values.map((value) => peek(trainer, ...value)))).toEqual([475, 475, 2, 299, 19, 1, 4.5]);
    const firstLevel = await peek(trainer, AT.level, "u32");
    await trainer.play("X 3; wait 5");
    expect(await peek(trainer, AT.level, "u32")).not.toBe(firstLevel);
  });

  it("passes on every button, and the stylus to the pixel", async () => {
    const trainer = await openTrainer(undefined, { core });
    await trainer.play("wait 10");
    for (const [bit, button] of BUTTONS.entries()) {
      await trainer.play(`${button} 2`);
      const [keys, xy, copy] = await Promise.all(
        [0x04000130, 0x04000136, 0x027fffa8].map((at) => peek(trainer, at, "u16")),
      );
      expect([keys | ((xy & 3) << 10), copy]).toEqual([0xfff ^ (1 << bit), 0x2c00 & ~(1 << bit)]);
    }
    await trainer.play("touch 200,37 3");
    expect([...(await trainer.memory.read(0x027fffaa, 3))]).toEqual([200, 37, 1]);
  });

  it("shows the same work RAM as the ARM7's bus, and keeps DTCM from it", async () => {
    const { emulator } = await inLevelOne({ core });
    for (const address of [0x02400100, 0x037ffffc, 0x03800000, 0x0380f000]) {
      emulator.bus.write(address, 4, address);
      expect(emulator.memory.read(address, 4)).toBe(address);
    }
    emulator.memory.write(AT.jumps, 4, 77);
    expect(emulator.memory.read(AT.jumps, 4)).toBe(77);
    expect(emulator.bus.read(AT.jumps, 4)).not.toBe(77);
    expect([emulator.register("arm9", 15) >>> 16, emulator.register("arm7", 15) >>> 16]).toEqual([0x0200, 0x037f]);
  });

  it("shows a running timer", async () => {
    const trainer = await inLevelOne({ core });
    const before = await peek(trainer, 0x04000100, "u16");
    await trainer.play("wait 1");
    expect(((await peek(trainer, 0x04000100, "u16")) - before) & 0xffff).toBeCloseTo(547, -1);
  });

  it("replays a state identically, even while its memory is being looked at", async () => {
    const trainer = await inLevelOne({ core });
    const state = trainer.emulator.saveState();
    await trainer.play("Right 40");
    const expected = ramOf(trainer);
    trainer.emulator.loadState(state);
    for (let frame = 0; frame < 40; frame++) {
      await trainer.play("Right 1");
      for (const page of [0x04000000, 0x04100000]) readBytes(trainer.emulator.memory, page, 0x400);
    }
    expect(sameItems(ramOf(trainer), expected)).toBe(true);
    expect(() => trainer.emulator.loadState({ bytes: state.bytes.subarray(0, 5000) })).toThrow("cut short");
  });

  it("draws both screens and makes sound", async () => {
    const trainer = await inLevelOne({ core });
    let loudest = 0;
    trainer.emulator.libretro.onSound = (samples) => {
      loudest = Math.max(loudest, ...samples);
    };
    await trainer.play("A 2; wait 4");
    const pixel = (x, y) =>
      [
        ...trainer.emulator
          .picture()
          .subarray(4 * (256 * y + x))
          .subarray(0, 4),
      ].map((channel) => channel >> 3);
    expect([pixel(0, 160), pixel(0, 383)]).toEqual([
      [31, 31, 31, 31],
      [2, 3, 6, 31],
    ]);
    expect(loudest).toBeGreaterThan(500);
  });

  it("keeps a battery save that either core can boot from", async () => {
    const trainer = await inLevelOne({ core });
    await trainer.play("Right 45; X 3; wait 5");
    const battery = readBatterySave(toDsv(trainer.emulator.battery()));
    for (const other of CORE_NAMES)
      expect(await peek(await inLevelOne({ core: other, battery }), AT.best_coins, "u8")).toBe(3);
  });
});

it("refuses another core's state, and system files or saves of the wrong size", async () => {
  const [melonds, desmume] = await Promise.all(CORE_NAMES.map((core) => inLevelOne({ core })));
  expect(() => melonds.emulator.loadState(desmume.emulator.saveState())).toThrow("This is a DeSmuME state");
  expect(() => checkSystemFile("bios9.bin", new Uint8Array(100))).toThrow(
    "has 4,096 bytes, but this file has 100 bytes",
  );
  expect(() => readBatterySave(new Uint8Array(1000))).toThrow("Not a battery save");
});
