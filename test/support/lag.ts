import { setTimeout as sleep } from "node:timers/promises";

/** Runs in the page. Delays what it sends to workers, and what comes back from the console's, keeping their order. */
function delayMessages(most) {
  const delayed = (send) => {
    let queue = Promise.resolve();
    return (...args) => {
      const due = new Promise((resolve) => setTimeout(resolve, Math.random() * most));
      queue = Promise.all([queue, due]).then(() => send(...args));
    };
  };
  const relay = (from, to) => {
    from.onmessage = delayed(({ data }) => to.postMessage(data));
  };
  globalThis.Worker = class extends Worker {
    #send = delayed((...args) => super.postMessage(...args));

    postMessage(message, transfer) {
      const handsOverPort = typeof message === "string";
      if (!handsOverPort) return this.#send(message, transfer);
      const { port1, port2 } = new MessageChannel();
      relay(transfer[0], port1);
      relay(port1, transfer[0]);
      this.#send(message, [port2]);
    }
  };
}

/** Holds back worker messages and scripts for up to `most` ms, which exposes a test that does not wait. */
export async function addLag(profile, most) {
  await profile.addInitScript(delayMessages, most);
  await profile.route("**/assets/*.js", async (route) => {
    await sleep(Math.random() * most);
    await route.fallback();
  });
}
