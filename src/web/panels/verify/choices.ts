// The codes that Verify offers. A name alone does not tell them apart: databases have a "Max" in every folder.
import { formatCode } from "../../../codes/code.ts";
import type { NamedCode } from "../../../trainer/active-code.ts";

const MOST_OFFERED = 500;

interface Offer {
  readonly key: string;
  readonly label: string;
  readonly code: NamedCode;
}

const keyOf = ({ name, code }: NamedCode): string => `${name} ${code.join()}`;

/** `wanted` stays chosen after its lines are edited, as long as no other code has its name. */
export function choicesOf(
  known: readonly NamedCode[],
  wanted: NamedCode | undefined,
): { offers: Offer[]; chosen: Offer | undefined } {
  const listed = known.filter(({ name }, index) => index < MOST_OFFERED || name === wanted?.name);
  const distinct = [...new Map(listed.map((code) => [keyOf(code), code]))];
  const counts = new Map<string, number>();
  for (const [, { name }] of distinct) counts.set(name, (counts.get(name) ?? 0) + 1);
  const isShared = (name: string): boolean => (counts.get(name) ?? 0) > 1;
  const offers = distinct.map(([key, code]) => ({
    key,
    code,
    label: isShared(code.name) ? `${code.name} (${formatCode(code.code.slice(0, 2))}…)` : code.name,
  }));
  const chosen =
    wanted &&
    offers.find(({ key, code }) => (isShared(wanted.name) ? key === keyOf(wanted) : code.name === wanted.name));
  return { offers, chosen };
}
