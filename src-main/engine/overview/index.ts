// Scaffold: its owner replaces this file.
import type { Handlers } from "../handlers.ts";
export function overviewHandlers(..._parts: unknown[]): Handlers<"overview"> {
  return { handlers: {}, close: async () => {} } as never;
}
