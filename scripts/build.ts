// Builds dist/: the library and command line, and in dist/web the static page with the files that both load.

import { execSync } from "node:child_process";
import { chmod, copyFile, mkdir, rm, writeFile } from "node:fs/promises";
import { build } from "vite";
import { wrongWayImports } from "./check-layers.ts";
import { extractCores } from "./extract-cores.ts";

/** Vite copies this folder's parent into the page as it is. */
const RUNTIME = ".runtime/runtime";

const run = (command: string): void => void execSync(command, { stdio: "inherit" });

console.error("Building NitroTrainer…");
const wrongWay = wrongWayImports("src");
if (wrongWay.length > 0) throw new Error(`Imports must run one way:\n${wrongWay.join("\n")}`);

await Promise.all(["dist", ".runtime"].map((folder) => rm(folder, { recursive: true, force: true })));
await mkdir(RUNTIME, { recursive: true });
await extractCores(RUNTIME);
await writeFile(".runtime/launch.json", "{}");
for (const name of ["LICENSE", "NOTICE.md"]) await copyFile(name, `.runtime/${name}`);
await copyFile("practice-game/practice-game.nds", `${RUNTIME}/practice-game.nds`);
run(`asc src/search/kernels.as.ts -O3 --enable simd --runtime stub --noAssert -o ${RUNTIME}/kernels.wasm`);
run("tsc -p tsconfig.dist.json");
await chmod("dist/cli/main.js", 0o755);
await build();
