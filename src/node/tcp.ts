import { connect } from "node:net";
import type { Connect } from "../targets/gdb/link.ts";

export interface GdbAddress {
  readonly host: string;
  readonly port: number;
}

/** How long a closed link goes on reading, for an emulator that is frozen. */
const LINGER = 60_000;

export function overTcp({ host, port }: GdbAddress): Connect {
  return ({ onData, onClose }) => {
    const socket = connect({ host, port, noDelay: true, allowHalfOpen: true }).setEncoding("latin1");
    let farewell = "";
    let reason = "The emulator closed the connection";
    socket.on("data", onData);
    socket.on("error", ({ code, message }: NodeJS.ErrnoException) => {
      reason =
        code === "ECONNREFUSED"
          ? `Nothing is listening at ${host}:${port}`
          : `The connection to ${host}:${port} failed (${code ?? message})`;
    });
    // A polite goodbye would leave the emulator's port in TIME_WAIT, and DeSmuME could not start on it for a minute.
    socket.on("end", () => (socket.writable ? socket.resetAndDestroy() : socket.destroy()));
    socket.on("close", () => onClose(reason));
    return {
      send: (text) => void (socket.writable && socket.write(text, "latin1")),
      setFarewell(text) {
        farewell = text;
      },
      // Only our half is closed: a stub that writes to a socket that has gone is killed by SIGPIPE.
      close() {
        if (!socket.writable) return;
        socket.end(farewell, "latin1").setTimeout(LINGER, () => socket.destroy());
        setTimeout(() => socket.unref(), 500).unref();
      },
    };
  };
}
