import fc from "fast-check";
import { expect, it } from "vitest";
import { formatLocation, parseLocation } from "./location.ts";
import { parsePattern } from "./parse-pattern.ts";
import { findPattern } from "./pattern.ts";
import { formatValue, fromBits, parseValue, toBits, VALUE_TYPE_NAMES } from "./values.ts";

it.each([
  ["4000000000", "u32", 4_000_000_000],
  ["0xFF", "s8", -1],
  ["4.5", "fixed", 0x4800 / 4096],
  ["0x3FC00000", "float", 1.5],
])("reads %s as %s", (text, type, value) => {
  expect(parseValue(text, type)).toBe(value);
});

it.each([
  ["256", "u8", "256 does not fit u8, which holds 0 to 255"],
  ["-1", "u16", "holds 0 to 65535"],
  ["0x100", "s8", "up to 0xFF"],
  ["1.5", "u32", "not a whole number"],
  ["1e39", "float", "does not fit float"],
  ["1,000", "u32", "not a number"],
  ["", "u8", "An empty value"],
])("refuses %j as %s", (text, type, message) => {
  expect(() => parseValue(text, type)).toThrow(message);
});

it("prints any value so that it reads back the same", () => {
  fc.assert(
    fc.property(fc.integer(), fc.constantFrom(...VALUE_TYPE_NAMES), (bits, type) => {
      const value = fromBits(bits, type);
      fc.pre(Number.isFinite(value) && !Object.is(value, -0));
      expect(toBits(parseValue(formatValue(value, type), type), type)).toBe(toBits(value, type));
    }),
    { numRuns: 2000 },
  );
});

it("reads and prints pointer expressions", () => {
  expect(parseLocation("[ [0x021755fc] + 24 ] - 0x1C")).toEqual({ base: 0x021755fc, offsets: [0x24, -0x1c] });
  expect(formatLocation(parseLocation("[[2000000+4]]+1c"))).toBe("[[02000004]]+1C");
  for (const text of ["", "[02000000", "02000000]", "[]", "123456789", "12 34"]) {
    expect(() => parseLocation(text)).toThrow("is not an address");
  }
});

it("finds bytes with wildcards, numbers and text", () => {
  const bytes = Uint8Array.of(0x41, 0, 0x42, 0, 0x82, 0xa0, 0x41, 0x42);
  const find = (text, kind) => findPattern(bytes, parsePattern(text, kind));
  expect([find("4? 00", "bytes"), find("41 ?? 42", "bytes"), find("66", "u16")]).toEqual([[0, 2], [0], [2]]);
  expect([find("AB", "ascii"), find("AB", "utf-16le"), find("あ", "shift_jis")]).toEqual([[6], [0], [4]]);
  expect(() => find("あ", "ascii")).toThrow('ASCII has no "あ"');
});
