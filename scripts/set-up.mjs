// Installs and builds whatever is missing or stale. Plain JavaScript, because it runs before anything is installed.
import { execSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const BUILD_INPUTS = ["src", "scripts", "practice-game/practice-game.nds", "vite.config.ts", "package-lock.json"];

/** @type {(path: string) => number} */
const lastChange = (path) => {
  if (!existsSync(path) || path.endsWith(".test.ts")) return 0;
  const entry = statSync(path);
  if (!entry.isDirectory()) return entry.mtimeMs;
  return Math.max(0, ...readdirSync(path).map((name) => lastChange(join(path, name))));
};

/** Output goes to standard error, so that `npm start -- run --json` still prints JSON alone.
 * @type {(command: string) => void} */
const run = (command) => void execSync(command, { stdio: ["ignore", 2, 2] });

try {
  const installed = lastChange("node_modules/.package-lock.json") >= lastChange("package-lock.json");
  if (!installed && !process.argv.includes("--installed")) run("npm ci --include=dev --ignore-scripts");
  if (lastChange("dist/web/index.html") < Math.max(...BUILD_INPUTS.map(lastChange))) run("npm run --silent build");
} catch {
  console.error("Set-up failed; the cause is above.");
  process.exitCode = 1;
}
