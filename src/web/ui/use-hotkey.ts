import { useEffect, useEffectEvent } from "react";
import { attempt } from "./attempt.ts";

/** Does `action` when `key`, such as "F2" or "Shift+F6", is pressed anywhere outside a dialog. For function keys, which no field wants. */
export function useHotkey(key: string, action: () => unknown): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    if ((event.shiftKey ? `Shift+${event.key}` : event.key) !== key || document.querySelector("[role=dialog]")) return;
    event.preventDefault();
    void attempt(action);
  });
  useEffect(() => {
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, []);
}
