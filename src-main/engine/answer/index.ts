// Scaffold: its owner replaces this file.
import type { Answers } from "./types.ts";
export function openAnswers(..._parts: unknown[]): Answers {
  return { handlers: {}, close: async () => {} } as never;
}
