/** The pause that a `Retry-After` header asks for, in seconds or as a date. Without one, 0. */
export function retryAfterMs(header: string | null | undefined): number {
  return Math.max(0, /^\d+$/.test(header ?? "") ? Number(header) * 1000 : Date.parse(header ?? "") - Date.now() || 0);
}
