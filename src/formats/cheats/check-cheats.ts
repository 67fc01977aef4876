import { checkCode } from "../../codes/check/check.ts";
import type { Finding } from "../../codes/check/finding.ts";
import { findOverlaps } from "../../codes/check/overlaps.ts";
import { isPlaceholder } from "../../codes/words.ts";
import type { Cheat } from "./list.ts";

function findingsIn({ template, code, master }: Cheat): Finding[] {
  if (!template) return checkCode(code, { master });
  const index = template.findIndex(isPlaceholder);
  return [
    {
      rule: "placeholder",
      severity: "error",
      line: index >> 1,
      message: `${template[index]} has a placeholder to fill in`,
    },
  ];
}

/** The checker's findings on one game's cheats, of which `active` run together. */
export function checkCheats(cheats: readonly Cheat[], active: readonly Cheat[]): { cheat: Cheat; finding: Finding }[] {
  const overlaps = [...findOverlaps(active)].map(([index, finding]) => ({ cheat: active[index]!, finding }));
  return [...cheats.flatMap((cheat) => findingsIn(cheat).map((finding) => ({ cheat, finding }))), ...overlaps];
}
