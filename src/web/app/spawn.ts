/** A new worker, and the port on which it sends what it was not asked for. */
export function spawnWorker(): { worker: Worker; port: MessagePort } {
  const worker = new Worker(new URL("../worker/main.ts", import.meta.url), { type: "module" });
  const { port1, port2 } = new MessageChannel();
  worker.postMessage(document.baseURI, [port2]);
  return { worker, port: port1 };
}
