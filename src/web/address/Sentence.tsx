import type { ReactNode } from "react";
import { regionAt } from "../../memory/addresses.ts";
import { fixedAt } from "../../memory/location.ts";
import type { ValueType } from "../../memory/values.ts";
import { usePublished } from "../app/connection.ts";
import { Address } from "./address-menu.tsx";

/** Messages print an address as eight bare digits, and a value in decimal or after 0x. */
const ADDRESS = /\b(0[0-9A-F]{7})\b/;

const widestAt = (address: number): ValueType => (address % 4 === 0 ? "u32" : address % 2 === 0 ? "u16" : "u8");

/** A message in which each address opens its menu. */
export function Sentence({ children: text, type }: { children: string; type?: ValueType }): ReactNode {
  const regions = usePublished((state) => state.target.regions);
  return text.split(ADDRESS).map((part, index) => {
    const address = Number.parseInt(part, 16);
    if (index % 2 === 0 || !regionAt(regions, address)) return part;
    // biome-ignore lint/suspicious/noArrayIndexKey: a sentence can name one address twice
    return <Address key={index} inText location={fixedAt(address)} type={type ?? widestAt(address)} />;
  });
}
