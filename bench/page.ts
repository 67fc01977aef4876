import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { type Browser, chromium, type Page } from "playwright-core";
import { type ServerOptions, serve } from "../src/cli/server.ts";
import { findProgram, median, row, skip, timed } from "./measure.ts";

const GDB_PORT = 7131;
const FLAGS = [
  "--disable-gpu",
  "--disable-background-networking",
  "--disable-component-update",
  "--js-flags=--expose-gc",
];
const WHEN_DRAWN = `{
  const { putImageData } = OffscreenCanvasRenderingContext2D.prototype;
  OffscreenCanvasRenderingContext2D.prototype.putImageData = function (...args) {
    window.firstFrameAt ??= performance.now();
    return putImageData.apply(this, args);
  };
}`;

async function withBrowser(
  what: string,
  options: Partial<ServerOptions>,
  work: (browser: Browser, url: string) => Promise<void>,
): Promise<void> {
  const executablePath = process.env.CHROMIUM ?? findProgram("chromium");
  if (!executablePath) return skip(what, "it needs chromium");
  const [{ url, stop }, browser] = await Promise.all([
    serve({ port: 0, ...options }),
    chromium.launch({ executablePath, args: FLAGS }),
  ]);
  await work(browser, url).finally(() => browser.close().then(stop));
}

const press = (page: Page, name: string): Promise<void> => page.getByRole("button", { name, exact: true }).click();

export function firstFrame(): Promise<void> {
  const what = "From opening the page to the first frame, with nothing cached";
  return withBrowser(what, {}, async (browser, url) => {
    const times: number[] = [];
    while (times.length < 5) {
      const page = await browser.newPage();
      await page.addInitScript(WHEN_DRAWN);
      await page.goto(url);
      times.push(Number(await (await page.waitForFunction("window.firstFrameAt")).jsonValue()));
      await page.close();
    }
    row(what, median(times) / 1000, "s", { atMost: 2 });
  });
}

export async function outside(): Promise<void> {
  const what = "A 4 MiB snapshot from desmume-cli, in the page";
  const desmume = findProgram("desmume-cli");
  if (!desmume) return skip(what, "it needs desmume-cli");
  const env = { ...process.env, HOME: tmpdir(), SDL_VIDEODRIVER: "dummy", SDL_AUDIODRIVER: "dummy" };
  const emulator = spawn(
    desmume,
    ["--cpu-mode=0", "--disable-sound", `--arm9gdb=${GDB_PORT}`, "practice-game/practice-game.nds"],
    { env, stdio: "ignore" },
  );
  await withBrowser(what, { gdb: { host: "127.0.0.1", port: GDB_PORT } }, async (browser, url) => {
    const page = await browser.newPage();
    await page.goto(url);
    await press(page, "New search");
    const times: number[] = [];
    for (let step = 2; step <= 6; step++) {
      await page.locator("form button[type=submit]:enabled", { hasText: "Search again" }).waitFor();
      times.push(
        await timed(() =>
          page.keyboard
            .press("F2")
            .then(() => page.waitForFunction(`document.querySelectorAll(".history li").length === ${step}`)),
        ),
      );
    }
    row(what, median(times) / 1000, "s", { atMost: 1.5 });
  }).finally(() => emulator.kill("SIGKILL"));
}

/** The resident memory of the browser's page process, in MiB, after a collection. Linux only. */
async function pageMemory(browser: Browser, page: Page): Promise<number> {
  for (const thread of [page, ...page.workers()]) await (thread as Page).evaluate("gc()");
  await sleep(2000);
  const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
  const sizes = processInfo
    .filter(({ type }) => type === "renderer")
    .map(({ id }) => Number(/RssAnon:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, "utf8"))?.[1]));
  return Math.max(...sizes) / 1024;
}

/** Not part of the usual run, since it takes ten minutes. */
export function soak(): Promise<void> {
  return withBrowser("Memory over ten minutes", {}, async (browser, url) => {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    await page.goto(url);
    await page
      .getByLabel("Codes", { exact: true })
      .fill("120F1080 000001F4\n\n620F107C 00000000\nB20F107C 00000000\n0000001C 00000063\nD2000000 00000000");
    await press(page, "Upload");
    await page.getByRole("tab", { name: "Hex" }).click();
    await press(page, "New search");
    await page.getByLabel("Frames between live samples").fill("1");
    await press(page, "Live");
    await page.locator("canvas").press("Enter", { delay: 100 });
    for (let minute = 1; minute <= 10; minute++) {
      await sleep(58_000);
      const used = await pageMemory(browser, page);
      if (minute % 3 === 1) row(`The page's memory after ${minute} min of live search and codes`, used, "MiB");
    }
    await page.getByText(/Live: equal to previous, [\d,]{6} times/).waitFor();
  });
}
