// The worker's entry. Its first message says where the page is, and brings the port for what it sends unasked.
import { expose } from "comlink";
import { runtimeAt } from "./runtime.ts";
import { Workbench } from "./workbench.ts";

addEventListener(
  "message",
  ({ data: page, ports: [port] }: MessageEvent<string>) => {
    expose(new Workbench(runtimeAt(page), (message, transfer = []) => port!.postMessage(message, transfer)));
  },
  { once: true },
);
