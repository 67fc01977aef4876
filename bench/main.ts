// Prints the tables of docs/benchmarks.md. Name sections to run only those: npm run bench -- search frames
import { cpus } from "node:os";
import { experiments } from "./experiments.ts";
import { frames } from "./frames.ts";
import { checking, databases } from "./lists.ts";
import { firstFrame, outside } from "./page.ts";
import { search } from "./search.ts";
import { soak } from "./soak.ts";

const USUAL = { search, frames, checking, databases, experiments, firstFrame, outside };
const SECTIONS: Record<string, () => Promise<void>> = { ...USUAL, soak };

console.log(`${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.versions.node}\n`);
console.log("| Measure | Result | Target |\n|---|---|---|");
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(USUAL)) {
  if (!SECTIONS[name]) throw new Error(`There is no section ${name}; there are ${Object.keys(SECTIONS).join(", ")}`);
  await SECTIONS[name]();
}
