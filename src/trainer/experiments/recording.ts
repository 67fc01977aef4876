import type { SaveState } from "../../targets/emulator/emulator.ts";
import type { Input, InputScript } from "../../targets/input.ts";

/** A stretch of play that can be repeated exactly. */
export interface Recording {
  readonly state: SaveState;
  readonly input: InputScript;
}

/** Adds a frame to a script, in place. */
export function extend(script: InputScript[number][], input: Input): void {
  const last = script.at(-1);
  const isSame =
    last?.input.buttons === input.buttons &&
    last.input.touch?.x === input.touch?.x &&
    last.input.touch?.y === input.touch?.y;
  if (isSame) script[script.length - 1] = { input, frames: last.frames + 1 };
  else script.push({ input, frames: 1 });
}
