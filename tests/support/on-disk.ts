import fs from "node:fs";
import path from "node:path";
import { gunzipSync } from "node:zlib";

/** The files under a folder that hold a text, packed or not. */
export function filesHolding(folder: string, text: string) {
  const files = fs.readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return files
    .map((entry) => path.join(entry.parentPath, entry.name))
    .filter((file) => (file.endsWith(".gz") ? gunzipSync(fs.readFileSync(file)) : fs.readFileSync(file)).includes(text))
    .map((file) => path.relative(folder, file));
}
