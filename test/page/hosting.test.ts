import { readFile } from "node:fs/promises";
import { extname } from "node:path";
import { expect, it } from "vitest";
import { openBrowser, openTab } from "../support/browser.ts";
import { startServer } from "../support/server.ts";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

it("works from a plain static server under a sub-path, and offline after the first visit", async (context) => {
  let online = true;
  const host = await startServer(async (request, response) => {
    const name = /^\/tools\/nitro\/([^?]*)/.exec(request.url)?.[1].replace(/^$/, "index.html");
    const body = await readFile(`dist/web/${name}`).catch(() => undefined);
    if (online)
      response
        .writeHead(body ? 200 : 404, { "Content-Type": TYPES[extname(name ?? "")] ?? "application/octet-stream" })
        .end(body);
    else response.destroy();
  });
  const profile = await openBrowser(context, { serviceWorkers: "allow" });
  const first = await openTab(profile, `${host}tools/nitro/`);
  await first.sees(/\d+ fps/);
  await first.page.waitForFunction(() => navigator.serviceWorker.controller?.state === "activated");
  await first.page.close();

  online = false;
  const tab = await openTab(profile, `${host}tools/nitro/`);
  await tab.sees(/\d+ fps/);
  await tab.newSearch("u16");
  await tab.show("Disassembly");
  await expect.poll(() => tab.panel("disassembly").textContent()).toContain("msr");
});
