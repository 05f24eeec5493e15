import { defineConfig } from "vite";

export default defineConfig({
  // The docs site carries the built app in a folder of its own.
  base: "./",
  worker: { format: "es" },
  build: { target: "es2023", chunkSizeWarningLimit: 1200 },
});
