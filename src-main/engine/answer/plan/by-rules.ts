import { readConversation } from "../../search/follow-up.ts";
import { withApostrophes } from "../../search/respell.ts";
import { languageOf } from "../language.ts";
import { lastAnswerOf, type Question } from "../question.ts";
import { isPlain } from "../select/question-shape.ts";
import type { ClarifyStep, QueryStep, SearchStep, Step } from "../steps/types.ts";
import { readTableQuestion } from "../tools/compute/by-grammar.ts";
import type { Means, TableDoubt } from "../tools/compute/types.ts";
import { planEachFile, withFallback } from "./each-file.ts";
import { smallTalkReply } from "./small-talk.ts";
import { type Subjects, subjectWords } from "./subjects.ts";
import { readWording, topicWords, type Wording } from "./wording.ts";

export interface RulePlan {
  steps: Step[];
  /** Whether a chat model could do no better. */
  sure: boolean;
  /** The tables that the question nearly fits, the likeliest first. */
  doubts?: TableDoubt[];
}

/** A longer question is no command, whatever its words. */
const LONGEST_COMMAND = 300;
/** More files than these are not "the" file whose page or section is meant. */
const MOST_FOR_A_PART = 3;

/** "Page 5 of the lease", where there may be a topic too: "what does clause 4 say about fees?". */
async function planParts(wording: Wording, search: SearchStep, subjects: Subjects): Promise<Step[] | undefined> {
  const hasTopic = subjectWords(wording.text).length > 0;
  let files = await subjects.filesCalled(wording.text, wording);
  const isAll = files.length > 0;
  if (!isAll) files = (await subjects.named(wording.text)).flat();
  if (files.length === 0 && hasTopic) files = await subjects.filesCalled("this", wording);
  if (files.length === 0 || files.length > MOST_FOR_A_PART) return undefined;
  const reads = wording.parts.map((part): Step => ({ kind: "read", files, part }));
  // With a topic, the number may be that of some other text which the file speaks of. A figure is discussed elsewhere.
  const isAllThere = isAll && wording.parts.every(({ by }) => by !== "caption");
  return [...reads, { ...search, when: isAllThere ? "fallback" : undefined }];
}

async function planCommand(
  question: Question,
  wording: Wording,
  search: SearchStep,
  subjects: Subjects,
): Promise<Step[] | undefined> {
  const { text, listing, rewords, points } = wording;
  const fallback: Step = { ...search, when: "fallback" };
  if (listing) return [{ kind: "list", ...listing }];
  if (wording.countsPages) {
    const [file, another] = await subjects.filesCalled(text.replace(/^how many pages|\blong$/gi, ""), wording);
    if (file && !another) return [{ kind: "count-pages", file }, fallback];
  }
  if (wording.parts.length > 0) return planParts(wording, search, subjects);
  const hasTopic = topicWords(text, "rework", "form", "highlights", "summary").length > 0;
  const pointsAtFile = /\b(?:this|that|the) (?:whole )?(?:file|document|paper|pdf|report|article)\b/i.test(text);
  if (rewords && lastAnswerOf(question) && !pointsAtFile && (points || !hasTopic))
    return [{ kind: "rework" }, ...(hasTopic ? [{ ...search, when: "extra" as const }] : [])];
  const files = wording.aboutWhole || rewords ? await subjects.wholeFiles(wording) : [];
  return files.length > 0 ? [{ kind: "read", files }, fallback] : undefined;
}

async function planSearches(
  question: Question,
  wording: Wording | undefined,
  search: SearchStep,
  subjects: Subjects,
): Promise<Step[]> {
  const { model, history, effort } = question;
  const each = (within: SearchStep["within"]): Step => ({ ...search, within, standsAlone: true });
  const compared = wording?.compares ? await subjects.sides(wording.text) : [];
  if (compared.length > 1) return compared.map(each);
  const sides = model || wording?.counted ? await subjects.named(search.query) : [];
  if (wording?.counted && sides.length === 0) {
    const meant = (await subjects.inPlay(wording.counted)).slice(0, wording.counted);
    if (meant.length === wording.counted) return meant.reverse().map((file) => each([file]));
  }
  if (!model) return [search];
  if (wording?.eachFile && sides.length === 0)
    return [{ ...search, eachFile: true, standsAlone: subjectWords(wording.text).length > 0 }];
  const inPlay = history.length > 0 && sides.length === 0 ? await subjects.inPlay() : [];
  return [
    { ...search, about: [...sides.flat(), ...inPlay] },
    ...(inPlay.length > 0 ? [{ ...search, within: inPlay, when: "extra" as const }] : []),
    ...(effort === "thorough" ? [{ ...search, onward: true, when: "extra" as const }] : []),
  ];
}

/** "The total of each invoice" is not one figure, whichever table could give one. */
function missesEach(step: QueryStep | ClarifyStep, text: string): boolean {
  const isOneFigure = step.kind === "clarify" || (step.query.measure !== undefined && step.query.groupBy.length === 0);
  return isOneFigure && /\b(?:each|every)\b/i.test(text);
}

function withoutCommands(text: string): string {
  return text.replace(/\bsumm?ari[sz]e\b|\bsummary\b/gi, "");
}

/** The steps that a question's wording asks for, and a search wherever that leads nowhere. */
export async function planByRules(question: Question, subjects: Subjects, means: Means): Promise<RulePlan> {
  const { history, query, library, filter } = question;
  if (query)
    return {
      steps: [{ kind: "query", tables: means.tables.at(library, query.tables, filter), query, assumptions: [] }],
      sure: true,
    };
  const text = withApostrophes(question.text);
  const isShort = text.length <= LONGEST_COMMAND;
  const reply = isShort && smallTalkReply(text);
  if (reply) return { steps: [{ kind: "reply", text: reply }], sure: true };

  const onTable = await readTableQuestion(question, means);
  const tableStep: QueryStep | ClarifyStep | undefined = onTable?.plan
    ? { kind: "query", ...onTable.plan }
    : onTable?.isAmbiguous
      ? { kind: "clarify", doubts: onTable.doubts, always: true }
      : undefined;
  if (tableStep && !missesEach(tableStep, text)) return { steps: [tableStep], sure: true };

  const search: SearchStep = { kind: "search", query: text };
  const wording = isShort ? readWording(text) : undefined;
  const eachFile = wording && (await planEachFile(question, wording, subjects, means.search));
  if (eachFile) return { steps: withFallback(eachFile, search), sure: true };
  if (tableStep) return { steps: [tableStep], sure: true };
  const command = wording && (await planCommand(question, wording, search, subjects));
  const dated =
    isShort && !wording?.listing && !wording?.parts.length
      ? await means.search.datedFiles(library, withoutCommands(text), filter)
      : undefined;
  if (dated?.isAll)
    return {
      steps: [
        { kind: "read", files: dated.files },
        { ...search, when: "fallback" },
      ],
      sure: true,
    };
  if (command) return { steps: command, sure: true };

  const steps = await planSearches(question, wording, search, subjects);
  const isResolved = steps.every((step) => step.kind === "search" && (step.within || step.eachFile));
  const standsAlone = isPlain(text) && languageOf(text) === "English" && !readConversation(text, history).leans;
  return {
    steps,
    doubts: onTable?.doubts,
    sure: isResolved || (standsAlone && question.effort !== "thorough"),
  };
}
