import { type ReactNode, useState } from "react";
import { session, trainer } from "../app/connection.ts";
import { Button } from "../ui/controls.tsx";
import { usePolled } from "../ui/use-polled.ts";

interface Props {
  children: ReactNode;
  run: () => Promise<unknown>;
  disabled?: boolean;
  /** Replays share the game's thread, so it is paused for them. */
  pauses?: boolean;
}

function Progress(): ReactNode {
  const running = usePolled(() => trainer.lab.running(), 100);
  return <progress aria-label="Progress" value={running?.progress ?? 0} />;
}

/** The button that starts an experiment, and while it runs, its progress and a way to cancel. */
export function ExperimentButton({ children, run, disabled, pauses }: Props): ReactNode {
  const [running, setRunning] = useState(false);
  const start = async (): Promise<void> => {
    setRunning(true);
    if (pauses) await session.player.setPaused(true);
    await run().finally(() => setRunning(false));
  };
  return (
    <>
      <Button
        className={running ? undefined : "primary"}
        disabled={disabled && !running}
        action={running ? () => trainer.lab.cancel() : start}
      >
        {running ? "Cancel" : children}
      </Button>
      {running && <Progress />}
    </>
  );
}
