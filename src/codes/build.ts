import { InputError } from "../common/errors.ts";
import { hex } from "../common/print.ts";
import type { Location } from "../memory/location.ts";
import { truncate, type Width } from "../memory/memory.ts";
import { checkValue, toBits, type ValueType, widthOf } from "../memory/values.ts";
import type { Code } from "./code.ts";

const WRITE: Record<Width, number> = { 4: 0x0, 2: 0x1, 1: 0x2 };
const line = (type: number, x: number, b: number): Code => [((type << 28) | x) >>> 0, b >>> 0];

/** A code that holds a location at a value. */
export function setValue({ base, offsets }: Location, type: ValueType, value: number): Code {
  if (offsets.length > 0 || base >>> 28) throw new InputError(`A code cannot write to ${hex(base)}`);
  const bits = toBits(checkValue(value, type), type);
  const width = widthOf(type);
  if (base % width === 0) return line(WRITE[width], base, bits);
  return Array.from({ length: width }, (_, at) => line(WRITE[1], base + at, truncate(bits >>> (8 * at), 1))).flat();
}
