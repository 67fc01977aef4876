// Tells from outside whether a game has crashed or hung, with no knowledge of the game.
import { hex } from "../../common/print.ts";
import { CPSR, PC } from "../../targets/accessor.ts";
import type { Emulator } from "../../targets/emulator/emulator.ts";

const EXCEPTIONS: Record<number, string> = { 23: "an abort", 27: "an undefined instruction" };
/** The top bytes of the addresses that can hold code: BIOS, ITCM, main RAM, work RAM, video RAM and the GBA slot. */
const EXECUTABLE = [0x00, 0x01, 0x02, 0x03, 0x06, 0x08, 0x09, 0xff];

/** How the game has crashed, if it has. A healthy game never ends a frame in an exception mode. */
export function crashOf(emulator: Emulator): string | undefined {
  if (emulator.halted) return "the console stopped, at an undefined instruction or by powering off";
  for (const cpu of ["arm9", "arm7"] as const) {
    const exception = EXCEPTIONS[emulator.register(cpu, CPSR) & 0x1f];
    const pc = emulator.register(cpu, PC);
    if (exception) return `the ${cpu.toUpperCase()} hit ${exception}`;
    if (!EXECUTABLE.includes(pc >>> 24)) return `the ${cpu.toUpperCase()} ran off to ${hex(pc)}`;
  }
  return undefined;
}

const PULSE_EVERY = 15;
/** Two seconds. */
const STILL_PULSES = 8;
const TIGHT_LOOP = 64;

interface Pulse {
  picture: number;
  ram: number;
  pc: number;
}

/** Takes a run's pulse four times a second. */
export class Vitals {
  readonly #pulses: Pulse[] = [];
  readonly #resting = new Set<number>();

  /** Call after every frame, counting from 1. */
  note(emulator: Emulator, frame: number): void {
    const pc = emulator.register("arm9", PC);
    this.#resting.add(pc);
    if (frame % PULSE_EVERY === 0)
      this.#pulses.push({ picture: checksumOf(emulator.picture()), ram: checksumOf(emulator.blocks()[0]!.bytes), pc });
  }

  /**
   * How this run has hung, if it has. A still picture is not enough, since menus have one: the ARM9 must also have
   * left the places where the `healthy` run rested, or RAM must have stopped while the healthy run's had not.
   */
  hangAgainst(healthy: Vitals): string | undefined {
    const from = this.#pulses.length - STILL_PULSES;
    const isStill = (pulses: Pulse[], key: keyof Pulse): boolean =>
      new Set(pulses.slice(from, from + STILL_PULSES).map((pulse) => pulse[key])).size <= 1;
    if (from < 0 || !isStill(this.#pulses, "picture")) return undefined;
    const pcs = this.#pulses.slice(from).map(({ pc }) => pc);
    const isTrapped = Math.max(...pcs) - Math.min(...pcs) <= TIGHT_LOOP || !isStill(healthy.#pulses, "picture");
    if (isTrapped && !pcs.some((pc) => healthy.#resting.has(pc))) {
      return `the picture has stood still for two seconds, with the ARM9 stuck near ${hex(pcs[0]!)}`;
    }
    return isStill(this.#pulses, "ram") && !isStill(healthy.#pulses, "ram")
      ? "the picture and main RAM have stood still for two seconds"
      : undefined;
  }
}

/** Several times quicker than a CRC, and only has to notice change. */
function checksumOf(bytes: Uint8Array): number {
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >>> 2);
  let sum = 0;
  for (let index = 0; index < words.length; index++) sum = (Math.imul(sum, 31) + words[index]!) | 0;
  return sum;
}
