import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** From the app's folder, in a checkout and in a package alike. */
export const PLAIN_NODE = "node_modules/node/bin/node";

/**
 * On Linux, Electron puts its allocator under every native library, and that ends a process which asks for an aligned
 * block of a gibibyte. llama.cpp does so for the weights and the context of all but the smallest models.
 */
export function nodeForLargeBlocks(): string {
  if (process.platform !== "linux" || !process.versions.electron) return process.execPath;
  // Electron runs only built code, which lies in `dist/`.
  const node = fileURLToPath(new URL(`../../../../${PLAIN_NODE}`, import.meta.url));
  return existsSync(node) ? node : process.execPath;
}
