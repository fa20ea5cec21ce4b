import path from "node:path";
import { clip } from "../../../../src-shared/clip.ts";
import type { CheckedSentence, Citation, Sentence } from "../../../../src-shared/contract/answer.ts";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import type { FoundPassage } from "../../search/types.ts";
import { distinctBy, groupBy } from "../../support/lists.ts";
import { fold } from "../../text/words.ts";
import { envelopeOf } from "../envelope.ts";
import type { Note } from "../evidence.ts";
import { contextOf, type Excerpt } from "../excerpt.ts";
import type { FileTexts } from "../file-texts.ts";
import { headingTrail } from "../heading-trail.ts";
import { type CheckMeans, ClaimCheck } from "./claim-check.ts";
import type { Claim } from "./claims.ts";
import { type Source, SourceIndex } from "./source-index.ts";
import { type Judgement, verdictOn } from "./verdict.ts";

/** Gives one claim of an answer its verdict and its citations. */
export type CheckClaim = (answer: string, claim: Claim) => Promise<Sentence>;

export interface Grounds extends CheckMeans {
  /** What the writer was given. A passage that it never saw can match its words only by chance. */
  given: readonly Excerpt[];
  /** What the engine worked out for it. A claim that rests on a note is cited as the note is. */
  notes: readonly Note[];
  texts: FileTexts;
  /** What else the writer was told, such as earlier questions and today's date. Its figures need no source. */
  known: string;
  /** Told when a model of the check has failed. The claim is then unchecked. */
  onFailure(error: FootnoteError): void;
}

const LONGEST_NAME = 50;

/** "Lease, Rent", or for a mail whose "I" it is. */
function headingOf(passage: FoundPassage): string {
  const envelope = envelopeOf(passage);
  const mail = envelope && `${envelope.sender} wrote${envelope.day ? ` on ${envelope.day}` : ""}`;
  const names = [path.parse(passage.path).name.replace(/[_-]+/g, " "), passage.title].map((name) =>
    clip(name, LONGEST_NAME),
  );
  const parts = [...distinctBy(names, fold), passage.sheet, headingTrail(passage).at(-1), mail];
  return parts.filter(Boolean).join(", ");
}

function sourceOf(passage: FoundPassage, given: Source["given"]): Source {
  const { text, rows, mail } = passage;
  const context = [contextOf(passage), mail?.from, mail?.date].filter(Boolean).join("\n");
  return { text, rows, context, heading: headingOf(passage), file: passage.path, given };
}

/** Checks one answer against the passages that its writer was given. */
export async function checkAgainst(grounds: Grounds): Promise<CheckClaim> {
  const { given, notes, texts, known, signal, onFailure } = grounds;
  const byPassage = groupBy(given, ({ passage }) => passage);
  const passages = [...byPassage.keys()];
  const sources: Source[] = [
    ...notes.map(({ text }) => ({ text, given: [{ start: 0, end: text.length }] })),
    ...[...byPassage].map(([passage, own]) => sourceOf(passage, own)),
  ];
  const check = new ClaimCheck(await SourceIndex.of(sources, signal, known), grounds);

  async function cite(quotes: CheckedSentence["citations"]): Promise<Citation[]> {
    const each = quotes.map(({ source, start, end }) => {
      const passage = passages[source - notes.length];
      return passage ? texts.cite({ passage, start, end }) : (notes[source]?.citations ?? []);
    });
    return distinctBy((await Promise.all(each)).flat(), (citation) => `${citation.start} ${citation.path}`);
  }
  function unchecked(error: unknown): Judgement {
    if (!(error instanceof FootnoteError)) throw error;
    if (!signal.aborted) onFailure(error);
    return { cited: [], unchecked: true };
  }

  return async (answer, claim) => {
    const { citations, contradicts, ...verdict } = verdictOn(answer, claim, await check.judge(claim).catch(unchecked));
    const worked = citations.flatMap(({ source, quote }) => (notes[source]?.isCalculation ? quote : []));
    return {
      ...verdict,
      ...(worked.length > 0 && { calculations: [...(verdict.calculations ?? []), ...worked] }),
      citations: await cite(citations),
      ...(contradicts && { contradicts: await cite(contradicts) }),
    };
  };
}
