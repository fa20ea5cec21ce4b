import * as da from "n2words/da-DK";
import * as de from "n2words/de-DE";
import * as en from "n2words/en-GB";
import * as es from "n2words/es-ES";
import * as frBE from "n2words/fr-BE";
import * as fr from "n2words/fr-FR";
import * as it from "n2words/it-IT";
import * as nl from "n2words/nl-NL";
import * as pl from "n2words/pl-PL";
import * as pt from "n2words/pt-PT";
import * as ru from "n2words/ru-RU";
import * as sv from "n2words/sv-SE";
import { MULTIPLES, type Part, type SpeltNumber, squash } from "../../src-main/engine/text/facts/number-words.ts";

/** n2words spells numbers out. They are read by the parts that its spellings are made of. */
interface Speller {
  language: string;
  toCardinal: (value: number) => string;
  toOrdinal: (value: number) => string;
  /** What may stand between hundreds and the rest. */
  and?: string;
  /** The forms that it does not write, with their values. */
  inflected?: Record<string, number>;
}

const SPELLERS: readonly Speller[] = [
  { language: "en", ...en, and: "and" },
  { language: "de", ...de, and: "und", inflected: { ein: 1, eine: 1, einem: 1, einen: 1, einer: 1, eines: 1 } },
  { language: "fr", ...fr, inflected: { une: 1, quatrevingt: 80 } },
  { language: "fr", ...frBE },
  { language: "es", ...es, inflected: { un: 1, una: 1, veintiun: 21, treintayun: 31 } },
  { language: "it", ...it, and: "e", inflected: { un: 1, una: 1 } },
  { language: "pt", ...pt, and: "e", inflected: { uma: 1, duas: 2, quatorze: 14, dezesseis: 16, dezessete: 17 } },
  { language: "nl", ...nl, and: "en" },
  { language: "sv", ...sv, and: "och", inflected: { en: 1 } },
  { language: "da", ...da, and: "og", inflected: { en: 1, tusinde: 1000 } },
  { language: "pl", ...pl, inflected: { dwie: 2 } },
  { language: "ru", ...ru, inflected: { одна: 1, две: 2 } },
];
const LAST_ORDINAL = 31;

function partsOf({ toCardinal, and, inflected = {} }: Speller): Map<string, Part> {
  const spell = (value: number): string => squash(toCardinal(value));
  const parts = new Map<string, Part>();
  const add = (spelt: string, kind: Part["kind"], value: number): unknown =>
    spelt && !parts.has(spelt) && parts.set(spelt, { kind, value });
  for (let value = 0; value < 100; value++) add(spell(value), "small", value);
  for (const [spelt, value] of Object.entries(inflected)) add(spelt, value < 100 ? "small" : "times", value);
  if (and) add(and, "and", 0);
  const ones = [...parts]
    .flatMap(([spelt, { value }]) => (value === 1 ? spelt : []))
    .sort((a, b) => b.length - a.length);
  // What is left of "dreihundert" without its "drei".
  for (const multiple of MULTIPLES) {
    for (const count of [2, 3, 5])
      if (spell(count * multiple).startsWith(spell(count)))
        add(spell(count * multiple).slice(spell(count).length), "times", multiple);
    const one = ones.find((each) => spell(multiple).startsWith(each)) ?? "";
    add(spell(multiple).slice(one.length), "times", multiple);
  }
  // "Quinientos", and the forms that stand before more: "ciento uno", "centottanta".
  for (let hundreds = 100; hundreds < 1000; hundreds += 100)
    for (const rest of [0, 2, 80]) {
      const head = spell(hundreds + rest).slice(0, rest ? -spell(rest).length : undefined);
      const spelt = rest && and && head.endsWith(and) ? head.slice(0, -and.length) : head;
      const count = spell(hundreds / 100);
      const isRegular = spelt.startsWith(count) && parts.get(spelt.slice(count.length))?.kind === "times";
      if (!isRegular) add(spelt, "hundreds", hundreds);
    }
  return parts;
}

export function numberParts(): [language: string, parts: [string, Part["kind"], number][]][] {
  return SPELLERS.map((speller) => [
    speller.language,
    [...partsOf(speller)].map(([spelt, { kind, value }]) => [spelt, kind, value]),
  ]);
}

/** For each language, the spellings of each of its varieties. */
export function cardinals(): Map<string, Record<number, string>[]> {
  const values = [...Array(100).keys(), 200, 300, 400, 500, 600, 700, 800, 900, ...MULTIPLES];
  const found = new Map<string, Record<number, string>[]>();
  for (const { language, toCardinal } of SPELLERS)
    found.set(language, [
      ...(found.get(language) ?? []),
      Object.fromEntries(values.map((value) => [value, toCardinal(value)])),
    ]);
  return found;
}

export function ordinals(): Map<string, Pick<SpeltNumber, "value" | "language">> {
  const found = new Map<string, Pick<SpeltNumber, "value" | "language">>();
  for (const { language, toOrdinal } of SPELLERS.toReversed())
    for (let value = 1; value <= LAST_ORDINAL; value++)
      for (const ending of language === "de" ? ["", "n", "r"] : [""])
        found.set(squash(toOrdinal(value)) + ending, { value, language });
  return found;
}
