import "./styles/theme.css";
import "./styles/controls.css";
import "./styles/layout.css";
import { createRoot } from "react-dom/client";
import { App } from "./app/App.tsx";
import { startUp } from "./app/opening.ts";
import { listenToControls } from "./panels/game/controls.ts";
import { playSound } from "./panels/game/sound.ts";

startUp();
listenToControls();
playSound();
createRoot(document.getElementById("root")!).render(<App />);
