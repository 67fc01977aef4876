import symbols from "../practice-game/symbols.json" with { type: "json" };
import { parseAddress } from "../src/memory/addresses.ts";
import { openTrainer } from "../src/node/open.ts";
import { scanPointers } from "../src/search/pointers.ts";
import { parseInputScript } from "../src/targets/input.ts";
import { findRealAddress } from "../src/trainer/experiments/prove.ts";
import { race, row, timed } from "./measure.ts";

export async function experiments(): Promise<void> {
  const trainer = await openTrainer();
  await trainer.play("wait 20; Start 2; wait 8");
  const { emulator } = trainer;
  const recording = { state: emulator.saveState(), input: parseInputScript("Left 60; Right 120; wait 120") };
  const candidates = Array.from({ length: 15 }, (_, index) => Number(symbols.display) + 2 * index);
  row(
    "Finding the real address: 15 candidates, 5 seconds of play",
    (await timed(() => findRealAddress(emulator, recording, candidates, "u16"))) / 1000,
    "s",
    { atMost: 30 },
  );

  // The practice game has few pointers. A fuller game is fairer, but none can be shipped.
  const [path, address] = process.env.BENCH_DUMP?.split("@") ?? [];
  const sample = path
    ? { blocks: await (await openTrainer(path)).target.capture(["main"]), address: parseAddress(address ?? "") }
    : {
        blocks: emulator.blocks(),
        address: await trainer.memory.addressOf({ base: Number(symbols.level), offsets: [0x24, 8] }),
      };
  const { shallow, deep } = await race(5, {
    shallow: () => scanPointers([sample], { depth: 1 }),
    deep: () => scanPointers([sample]),
  });
  row(`Pointer scan of ${path ? "the dump in BENCH_DUMP" : "the practice game"}, depth 1`, shallow, "ms", {
    atMost: 50,
  });
  row("Depth 3", deep, "ms", { atMost: 1000 });
}
