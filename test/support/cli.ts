import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

/** A folder with these files in it, removed after the test. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "nitro-trainer-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

/** Splits a command line at spaces outside double quotes. */
export function wordsOf(line) {
  return [...line.matchAll(/"([^"]*)"|(\S+)/g)].map(([, quoted, bare]) => quoted ?? bare);
}

/** Runs the built command to its end. */
export function cli(line, cwd = undefined, input = "") {
  return new Promise((resolve) => {
    const child = execFile(
      process.execPath,
      [MAIN, ...wordsOf(line)],
      { cwd, maxBuffer: 2 ** 28 },
      (error, stdout, stderr) => {
        resolve({ status: error?.code ?? 0, stdout, stderr, json: () => JSON.parse(stdout) });
      },
    );
    child.stdin.on("error", () => {}).end(input);
  });
}

/** Starts the workbench's server on a free port until the test ends, and gives its address. */
export async function startWorkbench(line = "", cwd = undefined) {
  const child = spawn(process.execPath, [MAIN, "--port", "0", "--no-open", ...wordsOf(line)], { cwd });
  onTestFinished(() => void child.kill());
  const [greeting] = await once(child.stdout, "data");
  return /http:\S+/.exec(String(greeting))[0];
}
