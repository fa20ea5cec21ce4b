// Scaffold: its owner replaces this file.
import type { Handlers } from "../handlers.ts";
export function ocrHandlers(..._parts: unknown[]): Handlers<"ocr.languages" | "ocr.install" | "ocr.remove"> {
  return { handlers: {}, close: async () => {} } as never;
}
