// The DS address map, as far as a trainer needs it (GBATEK, "DS Memory Maps").
//
//   01FF8000  ITCM, 32 KiB                 ARM9 only; repeats through 01xxxxxx
//   02000000  main RAM, 4 MiB              both CPUs; repeats through 02FFFFFF
//   037F8000  shared work RAM, 32 KiB      the ARM7's once a game has started
//   03800000  ARM7 work RAM, 64 KiB
//   04000100  timers, then keys at 04000130
//   (movable) DTCM, 16 KiB                 ARM9 only; hides whatever lies beneath it
import { InputError } from "../common/errors.ts";
import { quoted } from "../common/print.ts";

export type RegionId = "main" | "shared" | "arm7" | "dtcm" | "itcm" | "io";

export interface Region {
  readonly id: RegionId;
  readonly start: number;
  readonly size: number;
}

export const MAIN_RAM: Region = { id: "main", start: 0x02000000, size: 0x400000 };
export const SHARED_RAM: Region = { id: "shared", start: 0x037f8000, size: 0x8000 };
export const ARM7_RAM: Region = { id: "arm7", start: 0x03800000, size: 0x10000 };
export const ITCM: Region = { id: "itcm", start: 0x01ff8000, size: 0x8000 };
export const REGISTERS: Region = { id: "io", start: 0x04000100, size: 0x40 };
export const DTCM_SIZE = 0x4000;

export const REGION_NAMES: Record<RegionId, string> = {
  main: "Main RAM",
  shared: "Shared work RAM",
  arm7: "ARM7 work RAM",
  dtcm: "DTCM",
  itcm: "ITCM",
  io: "Timers and keys",
};

export function contains(region: Region, address: number): boolean {
  return address >= region.start && address < region.start + region.size;
}

export function isMainRam(address: number): boolean {
  return address >>> 24 === 0x02;
}

/** The usual name of an address that has mirrors: `027FFFA8` is `023FFFA8`. */
export function unmirrored(address: number): number {
  if (isMainRam(address)) return MAIN_RAM.start + (address & (MAIN_RAM.size - 1));
  if (address >>> 24 === 0x01) return ITCM.start + (address & (ITCM.size - 1));
  if (address >>> 23 === ARM7_RAM.start >>> 23) return ARM7_RAM.start + (address & (ARM7_RAM.size - 1));
  return address;
}

/** The region that holds `address` or, failing that, its mirror. So DTCM wins over the mirror beneath it. */
export function regionAt<R extends Region>(regions: readonly R[], address: number): R | undefined {
  const plain = unmirrored(address);
  let mirrored: R | undefined;
  for (let index = regions.length - 1; index >= 0; index--) {
    const region = regions[index]!;
    if (contains(region, address)) return region;
    if (region.id !== "dtcm" && contains(region, plain)) mirrored = region;
  }
  return mirrored;
}

/** Action Replay runs on the ARM7, which cannot see the ARM9's own memories. */
export function isOutOfCodeReach(region: RegionId | undefined): boolean {
  return region === "dtcm" || region === "itcm";
}

/** Reads hex, with or without `0x`. */
export function parseAddress(text: string): number {
  const digits = /^(?:0x)?([0-9a-f]{1,8})$/i.exec(text.trim())?.[1];
  if (!digits) throw new InputError(`${quoted(text)} is not an address: use up to 8 hex digits, such as 020F7410`);
  return Number.parseInt(digits, 16);
}
