// Scaffold: its owner replaces this file.
import type { Access } from "./types.ts";
export function openAccess(..._parts: unknown[]): Access {
  return { handlers: {}, close: async () => {} } as never;
}
