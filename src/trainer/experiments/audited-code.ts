import { type Code, decode, type Program } from "../../codes/code.ts";
import { flowOf, type Site } from "../../codes/flow.ts";
import { FRESH, Machine, type Nesting } from "../../codes/machine.ts";
import { traceCode } from "../../codes/trace.ts";
import { hex } from "../../common/print.ts";
import type { Memory } from "../../memory/memory.ts";
import type { Views } from "../../targets/target.ts";
import { quietBus } from "../quiet-bus.ts";

export interface Misstep {
  readonly kind: "null-pointer" | "wild-pointer" | "nesting" | "stopped";
  /** A line of the code, counted from 0. */
  readonly line: number;
  readonly message: string;
}

const RAM = [2, 3];
/** A code may also mean to write registers or the GBA slot, but not through a game's pointer. */
const HARDWARE = [4, 8, 9, 10];

/** Runs a code frame after frame, watching what each line does. */
export class AuditedCode {
  /** The lines that have written, in the order that they first did. */
  readonly writers = new Set<number>();
  /** The furthest test at which the code began to skip. */
  blockedAt = 0;
  readonly #code: Code;
  readonly #program: Program;
  readonly #sites: readonly Site[];
  readonly #nesting: Nesting;
  readonly #muted: number | undefined;
  readonly #hasNestedTests: boolean;
  #carried = FRESH;

  /** The writes of line `muted` are dropped. */
  constructor(code: Code, nesting: Nesting, muted?: number) {
    this.#code = code;
    this.#program = decode(code);
    this.#sites = flowOf(this.#program).sites;
    this.#nesting = nesting;
    this.#muted = muted;
    this.#hasNestedTests = this.#sites.some(
      ({ instruction, tests }) => instruction.effect.op === "endTest" && tests.length > 1,
    );
  }

  pass(views: Views): Misstep[] {
    const missteps = this.#hasNestedTests ? this.#compareNestings(views) : [];
    let site = this.#sites[0]!;
    let pointer = 0;
    const bus: Memory = {
      read: (address, width) => views.bus.read(address, width),
      write: (address, width, value) => {
        const { line } = site.instruction;
        const throughPointer = (site.writes?.location?.offsets.length ?? 0) > 0;
        if (throughPointer && pointer === 0)
          missteps.push({ kind: "null-pointer", line, message: `It wrote to ${hex(address)} through a null pointer` });
        else if (!RAM.includes(address >>> 24) && (throughPointer || !HARDWARE.includes(address >>> 24))) {
          missteps.push({ kind: "wild-pointer", line, message: `It wrote to ${hex(address)}, which is not RAM` });
        }
        this.writers.add(line);
        if (line !== this.#muted) views.bus.write(address, width, value);
      },
    };
    const machine = new Machine(this.#code, this.#program, bus, this.#nesting, this.#carried);
    while (machine.upcoming) {
      site = this.#sites[machine.next]!;
      const ran = machine.step();
      if (ran && site.instruction.effect.op === "loadOffset") pointer = machine.offset;
      if (ran && machine.skipping > 0) this.blockedAt = Math.max(this.blockedAt, site.instruction.line);
    }
    this.#carried = machine.carried;
    return machine.stop
      ? [...missteps, { kind: "stopped", line: machine.stop.line, message: machine.stop.message }]
      : missteps;
  }

  #compareNestings(views: Views): Misstep[] {
    const [counted, flat] = (["counted", "flat"] as const).map((nesting) =>
      traceCode(this.#code, quietBus(views, 0), nesting).steps.flatMap(({ line, accesses }) =>
        accesses
          .filter(({ kind }) => kind === "write")
          .map(({ address, value }) => ({ line, what: `${hex(value, 1)} to ${hex(address)}` })),
      ),
    ) as [{ line: number; what: string }[], { line: number; what: string }[]];
    const onlyIn = (writes: typeof flat, others: typeof flat): (typeof flat)[number] | undefined =>
      writes.find(({ what }, index) => what !== others[index]?.what);
    const [extra, mode] = onlyIn(flat, counted) ? [onlyIn(flat, counted), "flat"] : [onlyIn(counted, flat), "counted"];
    return extra
      ? [
          {
            kind: "nesting",
            line: extra.line,
            message: `The nesting modes differ: only with ${mode} nesting does it write 0x${extra.what}`,
          },
        ]
      : [];
  }
}
