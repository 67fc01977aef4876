// The worker's entry. Its first message says where the page is, and brings the port for what it sends unasked.
import { expose } from "comlink";
import { runtimeAt } from "./runtime.ts";
import { Workbench } from "./workbench.ts";

addEventListener(
  "message",
  ({ data: page, ports: [port] }: MessageEvent<string>) => {
    const runtime = runtimeAt(page);
    // Most starts need these, and the page is still loading. A failure shows when they are asked for in earnest.
    Promise.all([runtime.compile("melonds"), runtime.importScript("melonds"), runtime.compile("kernels")]).catch(
      () => {},
    );
    expose(new Workbench(runtime, (message, transfer = []) => port!.postMessage(message, transfer)));
  },
  { once: true },
);
