import { groupBy } from "../../support/lists.ts";
import { tokenize } from "../check/tokens.ts";
import { outside, valuesIn, type WrittenValue } from "./values.ts";

const CAPITALISED = String.raw`\p{Lu}[\p{L}\p{N}&'’-]*`;
const NAME = new RegExp(
  String.raw`(?<![\p{L}\p{N}])${CAPITALISED}(?:(?: +(?:of|of the|and|&|de|van|von))? +${CAPITALISED})*(?:,? (?:Inc|Ltd|Co|Corp)\.)?`,
  "gu",
);
const AFTER_DETERMINER =
  /(?<=\b(?:[Tt]h(?:e|is)|[Ee]ach|[Ee]ither) )\p{Lu}\p{Ll}+(?: \p{Lu}\p{Ll}+)*\b(?! of \p{Lu})/gu;
/** A shorter text in capitals may well be all one name. */
const SHOUTED_WORDS = 8;

/** Finds names by their capitals, going by how the rest of a file uses those. */
export function nameFinder(sentences: readonly string[]): (text: string) => WrittenValue[] {
  const all = sentences.join("\n");
  // "This Agreement" and "the Company" have capitals, and are no names.
  const uses = groupBy(all.match(AFTER_DETERMINER) ?? [], (term) => term.toLowerCase());
  const isDefinedTerm = (name: string): boolean =>
    (uses.get(name.toLowerCase().replace(/['’]s$/, ""))?.length ?? 0) > 1;
  const common = new Set(all.match(/(?<!\p{L})\p{Ll}+/gu));
  const proper = new Set(
    all.match(/(?<=[\p{Ll},] )\p{Lu}\p{Ll}+/gu)?.filter((word) => !common.has(word.toLowerCase())),
  );

  function inUsualCase(text: string): string {
    if (/\p{Ll}{2}/u.test(text) || text.split(" ").length <= SHOUTED_WORDS) return text;
    return text.replace(/\p{L}+/gu, (word) => {
      const capitalised = word.charAt(0) + word.slice(1).toLowerCase();
      const usual = proper.has(capitalised) ? capitalised : word.toLowerCase();
      return usual.length === word.length ? usual : word;
    });
  }

  return (written) => {
    const text = inUsualCase(written);
    const tokens = tokenize(text);
    const names = [...text.matchAll(NAME)].flatMap(({ 0: run, index }): WrittenValue[] => {
      const end = index + run.length;
      const own = tokens.filter(({ start }) => start >= index && start < end);
      const start = own.find(({ kind }) => kind !== "glue")?.start ?? end;
      const name = written.slice(start, end);
      return own.some(({ kind }) => kind === "name") && !isDefinedTerm(name) ? [{ start, end, text: name }] : [];
    });
    return outside(names, valuesIn(text, "date"));
  };
}
