// Single lines, for whatever writes codes.
import { truncate, type Width } from "../memory/memory.ts";
import type { Code } from "./code.ts";
import { RELATIONS, type Relation } from "./types.ts";

/** Types that come in three widths are numbered from the widest. */
const WIDTH_STEP: Record<Width, number> = { 4: 0, 2: 1, 1: 2 };

/** `type` is the line's first byte, to which the top digit of `x` is added. */
export function line(type: number, x: number, b: number): Code {
  return [((type << 24) | x) >>> 0, b >>> 0];
}

export const END_TEST = line(0xd0, 0, 0);
export const END_ALL = line(0xd2, 0, 0);

export const write = (width: Width, x: number, value: number): Code =>
  line(WIDTH_STEP[width] << 4, x, truncate(value, width));
export const writeStored = (width: Width, x: number): Code => line(0xd6 + WIDTH_STEP[width], 0, x);
export const readStored = (width: Width, x: number): Code => line(0xd9 + WIDTH_STEP[width], 0, x);

/** No line at all for 0. */
export const addOffset = (by: number): Code => (by === 0 ? [] : line(0xdc, 0, by));

/** Bits set in `hidden` are left out of a 16-bit test. */
export function test(width: 2 | 4, relation: Relation, x: number, operand: number, hidden = 0): Code {
  return line(((width === 4 ? 3 : 7) + RELATIONS.indexOf(relation)) << 4, x, (hidden << 16) | operand);
}
