import { type Code, decode, type Program } from "../codes/code.ts";
import { type Carried, FRESH, Machine, type Nesting, type Stop } from "../codes/machine.ts";
import type { Memory, Width } from "../memory/memory.ts";
import { type Overwrite, Overwritten } from "./overwritten.ts";

export interface NamedCode {
  readonly name: string;
  readonly code: Code;
}

/** One pass of a code: the memory that it runs on, and what it came to. */
export class Pass implements Memory {
  carried: Carried = FRESH;
  stop: Stop | undefined;
  writes = 0;
  overwrites: Overwrite[] | undefined;
  /** By instruction, whether it ran rather than being skipped. */
  readonly ran: boolean[];
  readonly code: ActiveCode;
  readonly #bus: Memory;
  readonly #overwritten: Overwritten;

  constructor(code: ActiveCode, bus: Memory, overwritten: Overwritten) {
    this.code = code;
    this.ran = new Array(code.program.instructions.length);
    this.#bus = bus;
    this.#overwritten = overwritten;
  }

  read(address: number, width: Width): number {
    return this.#bus.read(address, width);
  }

  write(address: number, width: Width, after: number): void {
    if (this.#overwritten.isNew(address, width)) {
      this.overwrites ??= [];
      this.overwrites.push({ address, width, before: this.#bus.read(address, width), after });
    }
    this.writes++;
    this.#bus.write(address, width, after);
  }
}

/** A code in the run-list, and what it has been doing. */
export class ActiveCode implements NamedCode {
  static #made = 0;
  readonly id = ++ActiveCode.#made;
  name: string;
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
    const pass = new Pass(this, bus, this.#overwritten);
    const machine = new Machine(this.code, this.program, pass, nesting, this.lastPass?.carried);
    while (machine.upcoming) {
      const index = machine.next;
      if (machine.step()) pass.ran[index] = true;
    }
    pass.carried = machine.carried;
    pass.stop = machine.stop;
    return pass;
  }

  settle(pass: Pass): void {
    this.lastPass = pass;
    if (pass.overwrites) this.#overwritten.remember(pass.overwrites);
  }

  /** Returns what the code has written over so far, and starts afresh. */
  forgetOverwritten(): Overwritten {
    const overwritten = this.#overwritten;
    this.#overwritten = new Overwritten();
    return overwritten;
  }
}
