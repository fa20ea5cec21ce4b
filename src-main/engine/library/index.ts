// Scaffold: its owner replaces this file.
import type { Libraries } from "./types.ts";
export async function openLibraries(..._parts: unknown[]): Promise<Libraries> {
  return { handlers: {}, close: async () => {} } as never;
}
