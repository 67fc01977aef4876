import { defineConfig } from "vite";

export default defineConfig({
  root: "src/web",
  // Relative, so the page works under any path of any static host.
  base: "./",
  publicDir: "../../.runtime",
  logLevel: "error",
  worker: { format: "es" },

  build: { outDir: "../../dist/web", emptyOutDir: true, target: "es2023", chunkSizeWarningLimit: 2000 },
});
