import fs from "node:fs/promises";
import path from "node:path";
import { stem } from "../text/stems.ts";

/** The stems of the whole words in a WordPiece tokenizer, which are the commonest of its language. */
export async function readCommonWords(folder: string): Promise<ReadonlySet<string>> {
  const { model } = JSON.parse(await fs.readFile(path.join(folder, "tokenizer.json"), "utf8")) as {
    model: { vocab: Record<string, number> };
  };
  return new Set(Object.keys(model.vocab).flatMap((piece) => (/^[a-z]{3,}$/.test(piece) ? stem(piece) : [])));
}
