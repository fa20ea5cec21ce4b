// Scaffold: its owner replaces this file.
import type { Models } from "./types.ts";
export function openModels(..._parts: unknown[]): Models {
  return { handlers: {}, close: async () => {} } as never;
}
