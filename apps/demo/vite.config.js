import { defineConfig } from "vite";

export default defineConfig({
  // The docs site carries the built app in a folder of its own.
  base: "./",
  // Found later, the worker's dependencies would make the first page of `vite dev` reload.
  optimizeDeps: { entries: ["index.html", "src/engine/worker.ts"] },
  worker: { format: "es" },
  build: { target: "es2023", chunkSizeWarningLimit: 1200 },
});
