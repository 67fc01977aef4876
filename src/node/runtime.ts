import { readFile } from "node:fs/promises";
import type { Runtime } from "../targets/runtime.ts";

/** The built page. This file is as deep in src/ as in dist/, so the path holds for both. */
export const PAGE_FOLDER = new URL("../../dist/web/", import.meta.url);

const fileNamed = (name: string): URL => new URL(`runtime/${name}`, PAGE_FOLDER);
const compiled = new Map<string, Promise<WebAssembly.Module>>();

export const runtime: Runtime = {
  compile(name) {
    if (!compiled.has(name))
      compiled.set(
        name,
        readFile(fileNamed(`${name}.wasm`)).then((bytes) => WebAssembly.compile(bytes)),
      );
    return compiled.get(name)!;
  },
  importScript: async (name) => (await import(fileNamed(`${name}.js`).href)).default,
  practiceGame: () => readFile(fileNamed("practice-game.nds")),
};
