import type { CountTokens } from "../library/passages/types.ts";
import { WordTokenizer } from "./encode/word-tokenizer.ts";

/** Counts exactly the tokens that an embedder makes of a text, without loading its weights. */
export async function loadTokenCounter(folder: string): Promise<CountTokens> {
  const tokenizer = await WordTokenizer.load(folder);
  return (text) => tokenizer.count(text);
}
