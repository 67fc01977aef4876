import { defineConfig } from "vite";
import { VitePWA } from "vite-plugin-pwa";
import { notePackages, writeLicences } from "./scripts/third-party.ts";

export default defineConfig({
  root: "src/web",
  // Relative, so the page works under any path of any static host.
  base: "./",
  publicDir: "../../.runtime",
  logLevel: "error",
  worker: { format: "es", plugins: () => [notePackages()] },
  plugins: [
    notePackages(),
    writeLicences(),
    // Everything is kept for offline use but launch.json, which must come from the server that is running now.
    VitePWA({
      manifest: false,
      injectRegister: false,

      workbox: {
        globPatterns: ["**/*.{html,js,css,svg,wasm,nds}"],
        maximumFileSizeToCacheInBytes: 2 ** 24,
        navigateFallback: null,
        skipWaiting: true,
        clientsClaim: true,
      },
    }),
  ],

  build: { outDir: "../../dist/web", emptyOutDir: true, target: "es2023", chunkSizeWarningLimit: 2000 },
});
