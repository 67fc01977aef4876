import { hex } from "../common/print.ts";
import type { Memory, Width } from "../memory/memory.ts";

/** A code's first write to an address. */
export interface Overwrite {
  readonly address: number;
  readonly width: Width;
  readonly before: number;
  readonly after: number;
}

const MOST_REMEMBERED = 4096;

/** Large values are instructions or pointers, which people know in hex. */
const shown = (bits: number): string => (bits < 2 ** 24 ? String(bits) : `0x${hex(bits)}`);

/** What one code has written over since it was switched on, so that it can be put back. */
export class Overwritten {
  readonly #first = new Map<number, Overwrite>();

  /** Registers are left out: reading some has side effects, and an old value means nothing to them. */
  isNew(address: number, width: Width): boolean {
    return address >>> 24 < 4 && this.#first.size < MOST_REMEMBERED && (this.#first.get(address)?.width ?? 0) < width;
  }

  remember(writes: readonly Overwrite[]): void {
    for (const write of writes) if (this.isNew(write.address, write.width)) this.#first.set(write.address, write);
  }

  /** Another code's `write`, as if this code had not been there before it. */
  seenThrough(write: Overwrite): Overwrite {
    const own = this.#first.get(write.address);
    return own?.width === write.width && own.after === write.before ? { ...write, before: own.before } : write;
  }

  /** Undefined if the code changed nothing. */
  describe(): string | undefined {
    const [first, ...rest] = [...this.#first.values()].filter(({ before, after }) => before !== after);
    const more = rest.length > 0 ? `, and changed ${rest.length} more` : "";
    return first && `wrote ${shown(first.after)} over ${shown(first.before)} at ${hex(first.address)}${more}`;
  }

  putBack(bus: Memory): void {
    for (const { address, width, before } of [...this.#first.values()].reverse()) bus.write(address, width, before);
  }
}
