import { randomFrom } from "../src/common/random.ts";
import { MAIN_RAM } from "../src/memory/addresses.ts";
import { type Block, blockAt } from "../src/memory/memory.ts";
import { openTrainer } from "../src/node/open.ts";
import { runtime } from "../src/node/runtime.ts";
import { Bitset } from "../src/search/bitset.ts";
import { planFor } from "../src/search/plan.ts";
import { Scanner } from "../src/search/scanner.ts";
import { Search } from "../src/search/search.ts";
import { memoryInUse, race, row, skip } from "./measure.ts";
import { timeScanmem } from "./scanmem.ts";

const U16 = { type: "u16", aligned: true } as const;
const MIB = 2 ** 20;

/** Two moments of random memory, in which one page in `every` differs. Bytes stay below 128, where signs agree. */
function twoMoments(size: number, every = 20): [Block, Block] {
  const below = randomFrom(1);
  const before = new Uint8Array(size).map(() => below(128));
  const after = before.map((byte, at) => ((at >> 12) % every === 0 ? below(128) : byte));
  return [blockAt(MAIN_RAM, before), blockAt(MAIN_RAM, after)];
}

function plainLoop(before: Uint16Array, after: Uint16Array, bits: Uint32Array): void {
  bits.fill(0);
  for (let index = 0; index < after.length; index++)
    if (after[index]! < before[index]!) bits[index >> 5]! |= 1 << index;
}

/** The copy and the comparison both write to memory that they have used before. */
async function dense(scanner: Scanner): Promise<void> {
  const [before, after] = twoMoments(4 * MIB, 1);
  const [previous, current] = [scanner.snapshot([before]), scanner.snapshot([after])];
  const everything = Bitset.ofRanges(before.size / 2, [[0, Infinity]]);
  const plans = [planFor({ kind: "lt" }, "u16")];
  const [spare, bits] = [new Uint8Array(before.size), new Uint32Array(before.size / 64)];
  const { copy, compare } = await race(300, {
    copy: () => spare.set(after.bytes),
    compare: () => scanner.sift(everything, plans, current, previous, true),
  });
  const { loop } = await race(15, {
    loop: () => plainLoop(new Uint16Array(before.bytes.buffer), new Uint16Array(after.bytes.buffer), bits),
  });
  row("Copy of 4 MiB, the limit", copy, "ms");
  row("Dense u16 comparison of 4 MiB", compare / copy, "copies", { atMost: 2 });
  row("The comparison as a plain typed-array loop", loop / copy, "copies");
}

/** Steps that are put in `kept` cannot be collected, so each takes pages that the system has yet to hand over. */
async function timeSteps(
  scanner: Scanner,
  [before, after]: [Block, Block],
  kept?: Search[],
): Promise<Record<"copy" | "step", number>> {
  const first = Search.start(scanner, [before], U16);
  const spare = new Uint8Array(before.size);
  const rounds = Math.ceil((2400 * MIB) / before.size);
  const { copy } = await race(rounds, { copy: () => spare.set(after.bytes) });
  const { step } = await race(rounds, {
    step() {
      const next = first.narrow([after], { kind: "lt" });
      kept?.push(next);
    },
  });
  return { copy, step };
}

async function againstScanmem(scanner: Scanner, [before, after]: [Block, Block]): Promise<void> {
  const first = Search.start(scanner, [before], { ...U16, aligned: false });
  const { step } = await race(100, { step: () => first.narrow([after], { kind: "lt" }) });
  row("Whole step, unaligned", step, "ms");
  const theirs = await timeScanmem(before.bytes, after.bytes);
  if (!theirs) return skip("scanmem, the same unaligned step", "it needs scanmem, cc, and leave to trace a process");
  const { count } = first.narrow([after], { kind: "lt" });
  row(
    `scanmem, the same unaligned step (it keeps ${theirs.count} addresses, and we keep ${count})`,
    theirs.milliseconds,
    "ms",
  );
}

async function history(): Promise<void> {
  const trainer = await openTrainer();
  await trainer.play("wait 20; Start 2; wait 8");
  const idle = await memoryInUse();
  await trainer.search.start(U16);
  for (let step = 1; step < 100; step++) {
    await trainer.play("Right 5; Left 5");
    await trainer.search.narrow({ kind: "le" });
  }
  row("100 steps of history on the practice game", (await memoryInUse()) - idle, "MiB", { atMost: 64 });
  await trainer.search.start({ type: "u8", aligned: true });
  const once = await memoryInUse();
  for (let again = 0; again < 100; again++) await trainer.search.start({ type: "u8", aligned: true });
  row("Growth over 100 new searches", Math.max(0, (await memoryInUse()) - once), "MiB", { atMost: 1 });
  const { remove } = await race(20, { remove: () => trainer.search.current.select("remove", 1000, 2_000_000) });
  row("Removing 2 million of 4 million results", remove, "ms", { atMost: 16 });
}

export async function search(): Promise<void> {
  const scanner = new Scanner(await runtime.compile("kernels"));
  const moments = twoMoments(4 * MIB);
  await dense(scanner);
  const usual = await timeSteps(scanner, moments);
  row("Whole step, snapshot included", usual.step / usual.copy, "copies", { atMost: 8 });
  const fresh = await timeSteps(scanner, moments, []);
  row(`The same into memory never used before (${(fresh.step / fresh.copy).toFixed(1)} copies)`, fresh.step, "ms");
  await againstScanmem(scanner, moments);
  for (const size of [16, 40]) {
    const large = await timeSteps(scanner, twoMoments(size * MIB));
    row(`Whole step at ${size} MiB (${(large.step / large.copy).toFixed(1)} copies)`, large.step, "ms");
  }
  await history();
}
