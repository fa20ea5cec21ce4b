import fs from "node:fs/promises";
import path from "node:path";
import { Tokenizer } from "@huggingface/tokenizers";
import { type UnigramModel, unigramCutter } from "./unigram.ts";

const MAX_CACHED_WORDS = 100_000;
const MAX_CACHED_LENGTH = 48;
/** No vocabulary packs more characters into a token of running text, so what lies further is past the window. */
const MAX_CHARACTERS_A_TOKEN = 64;
/** The library overflows its stack on an endless word. */
const MAX_PIECE_LENGTH = 4000;
const WORDS = new RegExp(`[^ \\t\\r\\n]{1,${MAX_PIECE_LENGTH}}`, "gu");
const STRETCHES = new RegExp(`.{1,${MAX_PIECE_LENGTH}}`, "gsu");
const FIRST = "\0first";
const SECOND = "\0second";

export interface ModelInput {
  ids: number[];
  /** Which text of a pair each token belongs to. */
  segments: number[];
}

/** What is read here of a `tokenizer.json`. */
interface Definition {
  pre_tokenizer?: unknown;
  model?: UnigramModel | { type: "WordPiece" | "BPE" };
}

/** The model's own marks, around a stand-in for each text. */
interface Template {
  tokens: string[];
  token_type_ids?: number[];
}

/** A model's tokenizer that remembers each word's tokens, because tokenizing is slow and words repeat. */
export class WordTokenizer {
  readonly #tokenizer: Tokenizer;
  /** Whether no token depends on what lies across a space, so that a text's tokens are those of its words. */
  readonly #splitsAtSpaces: boolean;
  readonly #cut?: (word: string) => number[];
  readonly #single: Template;
  readonly #pair: Template;
  readonly #words = new Map<string, number[]>();

  static async load(folder: string): Promise<WordTokenizer> {
    const read = async (name: string): Promise<object> =>
      JSON.parse(await fs.readFile(path.join(folder, name), "utf8"));
    return new WordTokenizer(await read("tokenizer.json"), await read("tokenizer_config.json"));
  }

  constructor(definition: Definition, config: object) {
    const unigram = definition.model?.type === "Unigram" ? definition.model : undefined;
    this.#cut = unigram && unigramCutter(unigram);
    const model = unigram ? { ...unigram, vocab: unigram.vocab.slice(0, unigram.unk_id + 1) } : definition.model;
    this.#tokenizer = new Tokenizer({ ...definition, model }, config);
    this.#splitsAtSpaces = /"(BertPreTokenizer|WhitespaceSplit)"/.test(JSON.stringify(definition.pre_tokenizer));
    this.#single = this.#tokenizer.post_processor?.([FIRST], null, true) ?? { tokens: [FIRST] };
    this.#pair = this.#tokenizer.post_processor?.([FIRST], [SECOND], true) ?? { tokens: [FIRST, SECOND] };
  }

  /** Without the model's own marks. */
  count(text: string): number {
    let count = 0;
    for (const piece of this.#pieces(text)) count += this.#tokensOf(piece).length;
    return count;
  }

  /** A text that is too long loses its end, never the closing mark. */
  encode(text: string, maxTokens: number): ModelInput {
    return this.#fill(this.#single, this.#head(text, maxTokens - this.#single.tokens.length + 1), []);
  }

  /** The shorter text, a query or a claim, gets up to half of the room, and the other the rest. */
  encodePair(first: string, second: string, maxTokens: number, shorter: "first" | "second" = "first"): ModelInput {
    const room = maxTokens - this.#pair.tokens.length + 2;
    const short = this.#head(shorter === "first" ? first : second, Math.floor(room / 2));
    const long = this.#head(shorter === "first" ? second : first, room - short.length);
    return shorter === "first" ? this.#fill(this.#pair, short, long) : this.#fill(this.#pair, long, short);
  }

  #pieces(text: string): string[] {
    return text.match(this.#splitsAtSpaces ? WORDS : STRETCHES) ?? [];
  }

  #tokenize(piece: string): number[] {
    if (!this.#cut) return this.#tokenizer.encode(piece, { add_special_tokens: false }).ids;
    const normalized: string = this.#tokenizer.normalizer?.(piece) ?? piece;
    const words: string[] = this.#tokenizer.pre_tokenizer?.(normalized, { section_index: 0 }) ?? [normalized];
    return words.flatMap(this.#cut);
  }

  #tokensOf(piece: string): number[] {
    const known = this.#words.get(piece);
    if (known) return known;
    const ids = this.#tokenize(piece);
    if (piece.length > MAX_CACHED_LENGTH) return ids;
    if (this.#words.size === MAX_CACHED_WORDS) this.#words.clear();
    // A copy, because a slice of a string would keep the whole document in memory.
    this.#words.set(structuredClone(piece), ids);
    return ids;
  }

  #head(text: string, limit: number): number[] {
    const ids: number[] = [];
    for (const piece of this.#pieces(text.slice(0, limit * MAX_CHARACTERS_A_TOKEN))) {
      for (const id of this.#tokensOf(piece)) if (ids.push(id) === limit) return ids;
    }
    return ids;
  }

  #fill({ tokens, token_type_ids: types }: Template, first: number[], second: number[]): ModelInput {
    const parts = tokens.map((token): number[] => {
      if (token === FIRST) return first;
      return token === SECOND ? second : [this.#tokenizer.token_to_id(token) ?? 0];
    });
    return { ids: parts.flat(), segments: parts.flatMap((part, index) => part.map(() => types?.[index] ?? 0)) };
  }
}
