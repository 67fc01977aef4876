import { NO_OPERATION, type Recipe } from "../codes/build.ts";
import { Emitter } from "../common/emitter.ts";
import { InputError } from "../common/errors.ts";
import { hex } from "../common/print.ts";
import { type Disassembled, loadDisassembler } from "../disassembly/disassembler.ts";
import { isOutOfCodeReach, regionAt } from "../memory/addresses.ts";
import type { AccessKind, Accessor, Watching } from "../targets/accessor.ts";
import type { Target } from "../targets/target.ts";

export interface AccessQuery {
  readonly address: number;
  readonly size: number;
  readonly kind: AccessKind;
  /** Whether play should pause at the end of a frame with an access. */
  readonly pause?: boolean;
}

export interface FoundAccessor extends Accessor {
  readonly instruction: Disassembled;
  /** A guarded patch that makes the instruction do nothing; undefined where a code cannot reach it. */
  readonly disable: Extract<Recipe, { kind: "patch" }> | undefined;
  /** Why disabling it may do more than is wanted. */
  readonly warnings: string[];
}

export const BLIND_SPOTS = "Only the CPUs' own loads and stores are seen: not DMA, and not codes or pokes";

function warningsFor({ shared }: Accessor, { text }: Disassembled, reachable: boolean): string[] {
  const isBlock = /^(stm|push|strd)/.test(text);
  return [
    (shared || isBlock) && "It also writes other addresses, which would stop changing too",
    /^push|!|\], /.test(text) && "It also moves its base register, which the game may rely on",
    !reachable && "It is in memory that codes cannot reach, so no code can disable it",
  ].filter((warning) => warning !== false);
}

/** Finds the instructions that write or read an address while the game plays. */
export class AccessFinder {
  readonly changed = new Emitter();
  /** Fires after a frame with an access, if the query asked for a pause. */
  readonly pauseWanted = new Emitter();
  readonly #target: () => Target;
  #query: AccessQuery | undefined;
  #watch: Watching | undefined;
  #running = false;
  #seen = 0;

  constructor(target: () => Target) {
    this.#target = target;
  }

  summary(): { query: AccessQuery | undefined; running: boolean } {
    return { query: this.#query, running: this.#running };
  }

  async start(query: AccessQuery): Promise<void> {
    const target = this.#target();
    if (!regionAt(target.regions(), query.address)) throw new InputError(`There is no memory at ${hex(query.address)}`);
    if (!target.watch) throw new InputError("Nothing runs in a dump, so nothing writes or reads");
    this.stop();
    this.#watch = await target.watch(query.address, query.size, query.kind);
    [this.#query, this.#running, this.#seen] = [query, true, 0];
    this.changed.emit();
  }

  /** What was found stays. */
  stop(): void {
    this.#watch?.stop();
    this.#running = false;
    this.changed.emit();
  }

  afterFrame(): void {
    const total = this.#watch?.total() ?? 0;
    if (total > this.#seen && this.#query?.pause) this.pauseWanted.emit();
    this.#seen = total;
  }

  async found(): Promise<FoundAccessor[]> {
    const accessors = this.#watch?.accessors() ?? [];
    if (accessors.length === 0) return [];
    const [disassembler, target] = [await loadDisassembler(), this.#target()];
    const writes = this.#query?.kind === "write";
    return target.access(({ memory }) =>
      accessors.map((accessor) => {
        const { address, thumb, bits } = accessor;
        const width = thumb ? 2 : 4;
        // As it was when it ran: a code may have replaced it since.
        const instruction = disassembler.at(
          { read: (at, size) => (at === address ? bits : memory.read(at, size)) },
          address,
          thumb ? "thumb" : "arm",
        );
        const region = regionAt(target.regions(), address);
        const reachable = region !== undefined && !isOutOfCodeReach(region.id);
        const disable = { kind: "patch", address, width, original: bits, replacement: NO_OPERATION[width] } as const;
        return {
          ...accessor,
          instruction,
          disable: writes && reachable ? disable : undefined,
          warnings: writes ? warningsFor(accessor, instruction, reachable) : [],
        };
      }),
    );
  }
}
