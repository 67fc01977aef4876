import { type Code, decode, type Program } from "../codes/code.ts";
import { type Carried, FRESH, Machine, type Nesting, type Stop } from "../codes/machine.ts";
import type { Memory } from "../memory/memory.ts";
import { type Overwrite, Overwritten } from "./overwritten.ts";

export interface NamedCode {
  readonly name: string;
  readonly code: Code;
}

/** What one pass of a code came to. */
export interface Pass {
  readonly carried: Carried;
  readonly stop: Stop | undefined;
  /** The lines that ran rather than being skipped, by instruction. */
  readonly ran: boolean[];
  readonly writes: number;
  readonly overwrites: Overwrite[];
}

/** A code in the run-list, and what it has been doing. */
export class ActiveCode implements NamedCode {
  static #made = 0;
  readonly id = ++ActiveCode.#made;
  readonly name: string;
  readonly code: Code;
  readonly program: Program;
  enabled: boolean;
  lastPass: Pass | undefined;
  #overwritten = new Overwritten();

  constructor({ name, code }: NamedCode, enabled: boolean) {
    this.name = name;
    this.code = code;
    this.program = decode(code);
    this.enabled = enabled;
  }

  /** Changes memory alone, so it may be repeated; `settle` takes note of the pass that counted. */
  run(bus: Memory, nesting: Nesting): Pass {
    const overwrites: Overwrite[] = [];
    let writes = 0;
    const watched: Memory = {
      read: (address, width) => bus.read(address, width),
      write: (address, width, after) => {
        if (this.#overwritten.isNew(address, width))
          overwrites.push({ address, width, before: bus.read(address, width), after });
        writes++;
        bus.write(address, width, after);
      },
    };
    const machine = new Machine(this.code, this.program, watched, nesting, this.lastPass?.carried ?? FRESH);
    const ran: boolean[] = [];
    while (machine.upcoming) {
      const index = machine.next;
      ran[index] = machine.step() || ran[index] === true;
    }
    return { carried: machine.carried, stop: machine.stop, ran, writes, overwrites };
  }

  settle(pass: Pass): void {
    this.lastPass = pass;
    this.#overwritten.remember(pass.overwrites);
  }

  /** Returns what the code has written over so far, and starts afresh. */
  forgetOverwritten(): Overwritten {
    const overwritten = this.#overwritten;
    this.#overwritten = new Overwritten();
    return overwritten;
  }
}
