// Scaffold: its owner replaces this file.

export function openEvaluation(..._parts: unknown[]): { handlers: object } {
  return { handlers: {}, close: async () => {} } as never;
}
