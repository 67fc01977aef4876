import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Plugin } from "vite";

const bundled = new Set<string>();

/** Notes which packages end up in a bundle. Vite's own licence file leaves out the workers'. */
export function notePackages(): Plugin {
  return {
    name: "note-packages",
    generateBundle(_, bundle) {
      for (const id of Object.values(bundle).flatMap((file) => (file.type === "chunk" ? file.moduleIds : []))) {
        const folder = /^[^\0]*node_modules\/(@[^/]+\/)?[^/]+/.exec(id.replaceAll("\\", "/"))?.[0];
        if (folder) bundled.add(folder);
      }
    },
  };
}

function noticeFor(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as Record<
    string,
    string
  >;
  const file = readdirSync(folder).find((entry) => /^licen[sc]e/i.test(entry));
  return `## ${name} ${version} (${license})\n\nSource: the npm package ${name}.\n\n${file ? readFileSync(join(folder, file), "utf8").trim() : ""}\n`;
}

/** Writes the licence of every package that `notePackages` saw. */
export function writeLicences(): Plugin {
  return {
    name: "write-licences",
    generateBundle() {
      const source = ["# Libraries in NitroTrainer's page\n", ...[...bundled].sort().map(noticeFor)].join("\n");
      this.emitFile({ type: "asset", fileName: "THIRD-PARTY.md", source });
    },
  };
}
