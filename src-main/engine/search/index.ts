// Scaffold: its owner replaces this file.
import type { Search } from "./types.ts";
export function openSearch(..._parts: unknown[]): Search {
  return { handlers: {}, close: async () => {} } as never;
}
