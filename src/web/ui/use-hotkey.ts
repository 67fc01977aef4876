import { useEffect, useEffectEvent } from "react";

/** Does `action` when `key` is pressed anywhere outside a dialog. For function keys, which no field wants. */
export function useHotkey(key: string, action: () => unknown): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    if (event.key !== key || document.querySelector("[role=dialog]")) return;
    event.preventDefault();
    action();
  });
  useEffect(() => {
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, []);
}
