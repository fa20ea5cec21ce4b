import type { Filter } from "../../../../src-shared/contract/search.ts";
import { isYear, words } from "../../text/words.ts";
import type { Conversation } from "../follow-up.ts";
import type { Lookup } from "../lookup.ts";
import { type ChosenFile, chooseFiles } from "./choose-files.ts";
import { type FileMatch, matchFiles } from "./match-files.ts";
import { type Mention, mentionsIn } from "./mentions.ts";

export interface Naming {
  /** Every file that has words of the question in its name, title, folder or opening. */
  matches: FileMatch[];
  chosen: ChosenFile[];
  /** Whether the name comes from an earlier question. */
  inherited?: boolean;
}

/** The files that a question names. One that leans on earlier questions takes from them the name or the year that it lacks. */
export async function nameFiles(
  lookup: Lookup,
  { question, leans, asked }: Conversation,
  filter?: Filter,
): Promise<Naming> {
  async function name(mentions: Mention[]): Promise<Naming> {
    const matches = await matchFiles(lookup, mentions, filter);
    return { matches, chosen: chooseFiles(matches) };
  }

  const own = mentionsIn(question, lookup);
  const alone = await name(own);
  if (!leans) return alone;
  const hasYear = words(question).some((word) => isYear(word.text));
  for (const earlier of asked) {
    const lacking = mentionsIn(earlier, lookup).filter(({ kind }) =>
      kind === "word" ? alone.chosen.length === 0 : !hasYear,
    );
    if (lacking.length === 0) continue;
    const together = await name([...own, ...lacking]);
    if (together.chosen.length > 0) return { ...together, inherited: alone.chosen.length === 0 };
  }
  return alone;
}
