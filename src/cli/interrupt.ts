/** Lets `cleanUp` get its last bytes out when the user stops the program. */
export function onInterrupt(cleanUp: () => void): void {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.once(signal, () => {
      cleanUp();
      setTimeout(() => process.exit(), 1000).unref();
    });
  }
}
