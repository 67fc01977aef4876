import { isMainRam, MAIN_RAM } from "../../memory/addresses.ts";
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
