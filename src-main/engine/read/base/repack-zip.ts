import { zipSync } from "fflate";
import type { Zip } from "./zip.ts";

/** A copy with these parts alone, unpacked within the limits, for a library that would unpack without any. */
export function withoutPacking(zip: Zip, parts: RegExp): Buffer {
  const names = zip.entries.map(({ name }) => name.toString()).filter((name) => parts.test(name));
  return Buffer.from(zipSync(Object.fromEntries(names.map((name) => [name, zip.read(name)])), { level: 0 }));
}
