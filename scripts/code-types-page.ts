// Writes the table in docs/code-types.md from the engine's own. A test fails if the two differ.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { CODE_TYPES } from "../src/codes/types.ts";

const PAGE = fileURLToPath(new URL("../docs/code-types.md", import.meta.url));

export function withCurrentTable(page: string): string {
  const rows = CODE_TYPES.map(
    ({ pattern, name, summary, origin }) => `| \`${pattern}\` | ${name} | ${summary} | ${origin} |`,
  );
  const table = ["| Line | Name | Effect | From |", "|---|---|---|---|", ...rows].join("\n");
  return page.replace(/(<!-- Generated.*-->\n)[\s\S]*?(<!-- End)/, `$1${table}\n$2`);
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  writeFileSync(PAGE, withCurrentTable(readFileSync(PAGE, "utf8")));
