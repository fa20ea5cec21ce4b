import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";

/** The window. `scripts/build.ts` builds the rest. */
export default defineConfig({
  root: "src-renderer",
  base: "./",
  plugins: [react()],
  // Inlined assets would need `data:` in the content security policy.
  build: {
    outDir: "../dist/renderer",
    emptyOutDir: true,
    target: "chrome130",
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1000,
  },
});
