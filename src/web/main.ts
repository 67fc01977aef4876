// Starts the worker before anything else is loaded, so that the console and the page get ready side by side.
import "./styles/theme.css";
import "./styles/controls.css";
import "./styles/layout.css";
import { spawnWorker } from "./app/spawn.ts";

const spawned = spawnWorker();
void import("./app/start.tsx").then(({ start }) => start(spawned));
