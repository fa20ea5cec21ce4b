/** What outlives a reload, and not the window. */
export function recall<Value>(name: string): Value | undefined {
  return JSON.parse(sessionStorage.getItem(`footnote.${name}`) ?? "null") ?? undefined;
}

export function remember(name: string, value: unknown): void {
  try {
    sessionStorage.setItem(`footnote.${name}`, JSON.stringify(value ?? null));
  } catch {
    // Past the browser's quota it is only not remembered.
  }
}
