import { unmirrored } from "../memory/addresses.ts";
import { KEY_REGISTER, XY_COPY, XY_REGISTER } from "../memory/buttons.ts";
import type { Memory } from "../memory/memory.ts";
import type { Views } from "../targets/target.ts";

/** What a code would read if the buttons in `held` were down too, without touching a register that reading disturbs. */
export function quietBus({ bus, memory }: Views, held: number): Pick<Memory, "read"> {
  const pressedBits = new Map([
    [KEY_REGISTER, held & 0xff],
    [KEY_REGISTER + 1, (held >> 8) & 0x03],
    [XY_REGISTER, held >> 10],
    [unmirrored(XY_COPY) + 1, (held >> 8) & 0x0c],
  ]);
  return {
    read(address, width) {
      let value = (address >>> 24 === 0x04 ? memory : bus).read(address, width);
      for (let at = 0; at < width; at++) value &= ~((pressedBits.get(unmirrored(address + at)) ?? 0) << (8 * at));
      return value >>> 0;
    },
  };
}
