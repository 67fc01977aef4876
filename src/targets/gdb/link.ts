/** A byte stream to a GDB stub: a TCP socket in Node, and the local server's relay in the page. Text is Latin-1. */
export interface Link {
  send(text: string): void;
  /** What to send last, however this end goes away, so that the game is not left halted. */
  setFarewell(text: string): void;
  close(): void;
}

export interface LinkEvents {
  onData(text: string): void;
  /** Also called if the connection is never made. */
  onClose(reason: string): void;
}

/** What is sent before the connection is up is queued. */
export type Connect = (events: LinkEvents) => Link;

export const STUB_HELP = [
  "DeSmuME: start it as desmume-cli --cpu-mode=0 --arm9gdb=PORT ./GAME.nds",
  "melonDS 1.x: switch off the JIT and switch on the GDB stub in its emulation settings; the ARM9 is on port 3333",
];
