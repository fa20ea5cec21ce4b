import path from "node:path";

/** In lower case and without its dot, as `filter.types` takes it. */
export function extensionOf(file: string): string {
  return path.extname(file).slice(1).toLowerCase();
}
