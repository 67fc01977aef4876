import { isMainRam, MAIN_RAM, REGISTERS } from "../../memory/addresses.ts";
import { KEY_REGISTER } from "../../memory/buttons.ts";
import { type Memory, readAt, truncate, writeAt } from "../../memory/memory.ts";
import type { CoreModule } from "./core-module.ts";
import type { Core } from "./cores.ts";

/** The core's own ARM7 bus, with a short cut for main RAM. */
export function arm7Bus(module: CoreModule, { bus }: Core, mainRam: number): Memory {
  const context = bus.takesContext ? [0] : [];
  const inRam = (address: number): number => mainRam + (address & (MAIN_RAM.size - 1));
  return {
    read: (address, width) =>
      isMainRam(address)
        ? readAt(module.heap, inRam(address), width)
        : module.functionAt(bus.read[width])(...context, address) >>> 0,
    write(address, width, value) {
      if (isMainRam(address)) writeAt(module.heap, inRam(address), width, value);
      else module.functionAt(bus.write[width])(...context, address, truncate(value, width));
    },
  };
}

/** Reading some registers empties a queue, so a viewer sees the timers and keys alone, and cannot write. */
export function quietRegisters(bus: Memory): Memory {
  const isQuiet = (address: number): boolean =>
    (address >= REGISTERS.start && address < REGISTERS.start + 16) ||
    (address >= KEY_REGISTER && address < KEY_REGISTER + 8);
  return {
    read(address, width) {
      let value = 0;
      for (let at = address + width - 1; at >= address; at--) {
        value = (value << 8) | (isQuiet(at) ? (bus.read(at & ~1, 2) >> (8 * (at & 1))) & 0xff : 0);
      }
      return value >>> 0;
    },
    write() {},
  };
}
