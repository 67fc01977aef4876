import { sleep } from "./time.ts";

/** How the caller of long work follows it, and stops it. */
export interface Job {
  readonly signal?: { readonly aborted: boolean } | undefined;
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

/** Named as the platform names it when a signal stops something. */
export class Cancelled extends Error {
  override name = "AbortError";

  constructor() {
    super("Cancelled");
  }
}

/** Short enough that the page feels nothing, long enough that the pauses cost little. */
const SLICE = 40;

/** Lets long work share its thread. Await it often: now and then it reports progress and lets other things run. */
export function pacer({ signal, onProgress }: Job): (fraction: number) => Promise<void> | undefined {
  let sliceEnd = performance.now() + SLICE;
  return (fraction) => {
    if (signal?.aborted) throw new Cancelled();
    if (performance.now() < sliceEnd) return undefined;
    onProgress?.(Math.min(1, fraction));
    return sleep(0).then(() => {
      sliceEnd = performance.now() + SLICE;
    });
  };
}
