import { unmirrored } from "../memory/addresses.ts";
import { type Button, buttonsIn, KEY_REGISTER, XY_COPY, XY_REGISTER } from "../memory/buttons.ts";
import { fixedAddress, type Site } from "./flow.ts";

export interface KeyTest {
  readonly held: Button[];
  readonly released: Button[];
}

/** Which bits at each address are buttons, and how far they are from their place in a button mask. */
const KEY_WORDS = new Map([
  [KEY_REGISTER, { bits: 0x03ff, shift: 0 }],
  [XY_REGISTER, { bits: 0x0003, shift: 10 }],
  [unmirrored(XY_COPY), { bits: 0x0c00, shift: 0 }],
]);

const keyWordOf = ({ reads }: Site): { bits: number; shift: number } | undefined =>
  KEY_WORDS.get(unmirrored(fixedAddress(reads?.location) ?? 0));

export function readsKeys(site: Site): boolean {
  return keyWordOf(site) !== undefined;
}

/** The buttons that a 16-bit equal or unequal test is about. */
export function keyTestOf(site: Site): KeyTest | undefined {
  const { effect, b } = site.instruction;
  const word = keyWordOf(site);
  if (!word || effect.op !== "test" || effect.width !== 2 || (effect.relation !== "==" && effect.relation !== "!="))
    return undefined;
  const seen = ~(b >>> 16) & word.bits;
  if (seen === 0 || b & (b >>> 16)) return undefined;
  return { held: buttonsIn((seen & ~b) << word.shift), released: buttonsIn((seen & b) << word.shift) };
}
