import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it, onTestFinished } from "vitest";
import { hex } from "../../src/common/print.ts";
import { openBrowser, openTab } from "../support/browser.ts";
import { folderWith } from "../support/cli.ts";
import { AT, START } from "../support/practice.ts";

const sh = (command, cwd) =>
  execSync(command, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "pipe"], maxBuffer: 2 ** 26 });

const SOURCES = {
  "npm pack"(folder) {
    const [{ filename, size }] = Object.values(
      JSON.parse(sh(`npm pack --json --ignore-scripts --pack-destination "${folder}"`)),
    );
    console.log(`The package is ${(size / 1e6).toFixed(1)} MB packed`);
    expect(size).toBeLessThan(8e6);
    return `./${filename}`;
  },
  "a git URL": () => `git+${pathToFileURL(resolve("."))}`,
};

it.for(Object.keys(SOURCES))("installs from %s, and works", { timeout: 1_200_000 }, async (source, context) => {
  const folder = folderWith({ "package.json": '{ "type": "module" }' });
  sh(`npm install "${SOURCES[source](folder)}"`, folder);
  const installed = join(folder, "node_modules/nitro-trainer");
  expect(existsSync(join(folder, "node_modules/@emulatorjs"))).toBe(false);
  expect(readFileSync(join(installed, "NOTICE.md"), "utf8")).toContain("melonDS");
  expect(readFileSync(join(installed, "dist/web/THIRD-PARTY.md"), "utf8")).toMatch(/## react [\s\S]*## zod /);

  expect(sh(`npx nitro-trainer run --frames 30 --input "${START}" --read ${hex(AT.health)}:u16`, folder)).toContain(
    "= 500",
  );
  copyFileSync("examples/infinite-health.mjs", join(folder, "example.mts"));
  writeFileSync(
    join(folder, "wrong.mts"),
    'import { formatCode } from "nitro-trainer";\n// @ts-expect-error\nformatCode("text");',
  );
  sh(
    `node "${resolve("node_modules/typescript/bin/tsc")}" --strict --module nodenext --target es2022 example.mts wrong.mts`,
    folder,
  );
  expect(sh("node example.mjs", folder)).toBe(`1${hex(AT.health, 7)} 000001F4\n`);

  const server = spawn(process.execPath, [join(installed, "dist/cli/main.js"), "--port", "0", "--no-open"], {
    cwd: folder,
  });
  onTestFinished(() => void server.kill());
  const tab = await openTab(await openBrowser(context), /http:\S+/.exec((await once(server.stdout, "data"))[0])[0]);
  await tab.sees(/\d+ fps/);
});
