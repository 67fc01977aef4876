import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { type Browser, chromium, type Page } from "playwright-core";
import { CHROMIUM_FLAGS } from "../scripts/programs.ts";
import { serve } from "../src/cli/server.ts";
import { CHROMIUM } from "./chromium.ts";
import { row, skip } from "./measure.ts";

const press = (page: Page, name: string): Promise<void> => page.getByRole("button", { name, exact: true }).click();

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
export async function soak(): Promise<void> {
  if (!CHROMIUM) return skip("Memory over ten minutes", "it needs chromium");
  const { url, stop } = await serve({ port: 0 });
  const browser = await chromium.launch({
    executablePath: CHROMIUM,
    args: [...CHROMIUM_FLAGS, "--js-flags=--expose-gc"],
  });
  try {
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
  } finally {
    await browser.close();
    stop();
  }
}
