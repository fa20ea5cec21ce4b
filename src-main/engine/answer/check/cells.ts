import { isYear } from "../../text/words.ts";
import { isStated } from "./absences.ts";
import type { Candidate, Match } from "./match.ts";
import type { SourceIndex } from "./source-index.ts";
import { hasMeaning, isLooseNumber, type Token, tokenize } from "./tokens.ts";

function isRow({ text }: Candidate): boolean {
  return text.includes("|");
}

/** The one column that a claim names, by a word that no other column has. */
function namedColumn({ content }: Match, columns: readonly string[]): number | undefined {
  const keys = columns.map((column) =>
    tokenize(column)
      .filter(hasMeaning)
      .map(({ key }) => key),
  );
  const isOwn = (key: string): boolean => keys.filter((each) => each.includes(key)).length === 1;
  const named = keys.flatMap((each, at) =>
    at > 0 && content.some(({ key }) => each.includes(key) && isOwn(key)) ? [at] : [],
  );
  return named.length === 1 ? named[0] : undefined;
}

/** Says so where a claim has one figure, and took it from the wrong row or column of a table. */
export function findWrongCell(match: Match, index: SourceIndex): string | undefined {
  const [figure, another] = match.content.filter(
    (token) => token.kind === "number" && !isYear(token.key) && !isLooseNumber(token),
  );
  if (!figure || another) return undefined;
  const states = (tokens: Token[]): boolean => isStated(figure, match, tokens);
  const namesRow = ({ keys }: Candidate): boolean =>
    match.content.some(({ kind, key }) => kind !== "number" && keys.has(key));
  const holders = match.candidates.filter(({ tokens }) => states(tokens));
  if (holders.length === 0 || !holders.every(isRow)) return undefined;
  if (!holders.some(namesRow) && match.cited.some((row) => isRow(row) && namesRow(row))) {
    return `“${figure.shown}” stands in another row of the table.`;
  }
  const inWrongColumn = ({ source, text }: Candidate): boolean => {
    const columns = index.sources[source]?.columns ?? [];
    const cells = text.split("|").map(tokenize);
    const named = (cells.length === columns.length && cells[namedColumn(match, columns) ?? -1]) || [];
    return named.some(({ kind }) => kind === "number") && !states(named);
  };
  return holders.every(inWrongColumn) ? `“${figure.shown}” stands in another column of the table.` : undefined;
}
