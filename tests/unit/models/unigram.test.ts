import { Tokenizer } from "@huggingface/tokenizers";
import fc from "fast-check";
import { expect, test } from "vitest";
import { WordTokenizer } from "../../../src-main/engine/models/encode/word-tokenizer.ts";

const MARKS = ["<s>", "</s>", "<unk>"];
const mark = (id: string) => ({ SpecialToken: { id, type_id: 0 } });
const sequence = (id: string) => ({ Sequence: { id, type_id: 0 } });
const textOf = (characters: string[], maxLength: number) =>
  fc.string({ unit: fc.constantFrom(...characters), minLength: 1, maxLength });

/** A tokenizer of the kind that the multilingual models have. */
function definition(pieces: string[]) {
  // Irrational steps, so that no two sets of pieces are equally likely.
  const vocab = [...MARKS, ...pieces].map((piece, id): [string, number] => [piece, -1 - ((Math.E * id ** 1.5) % 9)]);
  return {
    added_tokens: MARKS.map((content, id) => ({ id, content, special: true })),
    normalizer: { type: "NFKC" },
    pre_tokenizer: {
      type: "Sequence",
      pretokenizers: [{ type: "WhitespaceSplit" }, { type: "Metaspace", replacement: "▁" }],
    },
    post_processor: {
      type: "TemplateProcessing",
      single: [mark("<s>"), sequence("A"), mark("</s>")],
      pair: [mark("<s>"), sequence("A"), mark("</s>"), sequence("B"), mark("</s>")],
    },
    decoder: null,
    model: { type: "Unigram" as const, unk_id: 2, vocab },
  };
}

test("a multilingual vocabulary gives the library's own tokens", () => {
  const vocabularies = fc.uniqueArray(textOf(["▁", "a", "b", "猫", "🙂"], 3), { minLength: 5, maxLength: 40 });
  fc.assert(
    fc.property(vocabularies, textOf(["a", "ｂ", "猫", "🙂", "ж", " "], 30), (pieces, text) => {
      const made = definition([...new Set(["▁", ...pieces])]);
      const ours = new WordTokenizer(made, {}).encode(text, 1000).ids;
      // The same pieces in another order are equally likely.
      expect(ours.toSorted()).toEqual(new Tokenizer(made, {}).encode(text).ids.toSorted());
      expect([ours[0], ours.at(-1)]).toEqual([0, 1]);
    }),
  );
});

test("a word without end is counted", () => {
  expect(new WordTokenizer(definition(["▁", "a"]), {}).count("a".repeat(400_000))).toBeGreaterThan(400_000);
});
