/** Prints one figure, and whether it meets its target. */
export function row(what: string, value: number, unit: string, target?: { atMost?: number; atLeast?: number }): void {
  const met = target && value <= (target.atMost ?? Infinity) && value >= (target.atLeast ?? -Infinity);
  const goal =
    target &&
    `${target.atMost === undefined ? `at least ${target.atLeast}` : `at most ${target.atMost}`}${met ? "" : ", MISSED"}`;
  console.log(
    `| ${what} | ${Number(value.toPrecision(3)).toLocaleString("en-US", { maximumFractionDigits: 3 })} ${unit} | ${goal ?? ""} |`,
  );
}

export function skip(what: string, why: string): void {
  console.log(`| ${what} | skipped: ${why} | |`);
}

export async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export function median(values: readonly number[]): number {
  return values.toSorted((one, other) => one - other)[values.length >> 1]!;
}

/** The median time of each, in milliseconds. They take turns, so that a busy moment slows all alike. */
export async function race<Name extends string>(
  rounds: number,
  contestants: Record<Name, () => unknown>,
): Promise<Record<Name, number>> {
  const entries = Object.entries<() => unknown>(contestants).map(([name, work]) => ({
    name,
    work,
    times: [] as number[],
  }));
  for (let round = 0; round < rounds; round++) for (const { work, times } of entries) times.push(await timed(work));
  return Object.fromEntries(entries.map(({ name, times }) => [name, median(times)])) as Record<Name, number>;
}

/** MiB in use, once garbage is gone. Needs --expose-gc. */
export async function memoryInUse(): Promise<number> {
  for (let round = 0; round < 3; round++) {
    gc!();
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 2 ** 20;
}
