// Byte patterns for the hex view's search and replace.

import { encodeText } from "../common/code-pages.ts";
import { InputError } from "../common/errors.ts";
import { grouped, quoted } from "../common/print.ts";
import { bytesOf } from "./memory.ts";
import { parseValue, toBits, type ValueType, widthOf } from "./values.ts";

/** Only the bits set in `mask` count. */
export type Pattern = readonly { readonly byte: number; readonly mask: number }[];

export const TEXT_ENCODINGS = { ascii: "ASCII", "utf-16le": "UTF-16", shift_jis: "Shift-JIS" } as const;
export type TextEncoding = keyof typeof TEXT_ENCODINGS;
export type PatternKind = "bytes" | TextEncoding | ValueType;

const MOST_MATCHES = 100_000;

const exactly = (bytes: Iterable<number>): Pattern => Array.from(bytes, (byte) => ({ byte, mask: 0xff }));

function parseBytes(text: string): Pattern {
  const groups = text
    .trim()
    .split(/[\s,]+/)
    .map((group) => group.replace(/^0x/i, "").replace(/^\?$/, "??"));
  const wrong = groups.find((group) => !/^([0-9a-f?]{2})+$/i.test(group));
  if (wrong !== undefined)
    throw new InputError(`${quoted(wrong)} is not whole bytes: use two hex digits each, with ? for any digit`);
  return groups
    .flatMap((group) => group.match(/../g)!)
    .map((pair) => ({
      byte: Number.parseInt(pair.replaceAll("?", "0"), 16),
      mask: Number.parseInt(pair.replace(/[^?]/g, "F").replaceAll("?", "0"), 16),
    }));
}

export function parsePattern(text: string, kind: PatternKind): Pattern {
  if (text === "") throw new InputError("Type something to look for");
  if (kind === "bytes") return parseBytes(text);
  if (kind === "ascii" || kind === "utf-16le" || kind === "shift_jis") {
    const { bytes, lost } = encodeText(text, kind);
    if (lost) throw new InputError(`${TEXT_ENCODINGS[kind]} has no ${quoted(lost)}`);
    return exactly(bytes);
  }
  return exactly(bytesOf(toBits(parseValue(text, kind), kind), widthOf(kind)));
}

/** The offsets of the matches, which do not overlap. */
export function findPattern(bytes: Uint8Array, pattern: Pattern): number[] {
  const found: number[] = [];
  for (let at = 0; at + pattern.length <= bytes.length; at++) {
    let matched = 0;
    while (matched < pattern.length && (bytes[at + matched]! & pattern[matched]!.mask) === pattern[matched]!.byte)
      matched++;
    if (matched < pattern.length) continue;
    if (found.push(at) > MOST_MATCHES)
      throw new InputError(`There are more than ${grouped(MOST_MATCHES)} matches; look for something longer`);
    at += pattern.length - 1;
  }
  return found;
}

/** `bytes` with the pattern written over them. */
export function withPattern(bytes: Uint8Array, pattern: Pattern): Uint8Array {
  return Uint8Array.from(pattern, ({ byte, mask }, at) => (bytes[at]! & ~mask) | byte);
}
