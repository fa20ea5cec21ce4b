import { clip } from "../../../../src-shared/clip.ts";
import { byTurns } from "../../support/lists.ts";
import { type Context, record, roomFor } from "../context.ts";
import type { Finding, Look } from "../evidence.ts";
import { disagreeing } from "../select/disagreement.ts";
import { FITS } from "../select/fit.ts";
import { isPlain, wantsDate, wordsOfAWhole } from "../select/question-shape.ts";
import { bestAnswer } from "../select/sureness.ts";
import { bestUnits, QUOTED } from "../select/units.ts";
import { deadlineFor } from "../tools/deadline/find.ts";
import { gatherForModel } from "./for-model.ts";
import { isSettled } from "./look.ts";
import { withNotes } from "./notes.ts";

const LONGEST_SHOWN_QUERY = 80;

/** The hits and the quotes of a search. */
function findingOf(looks: Look[], look: Look, { question, evidence }: Context): Finding {
  const { asked, query, found, ranked, fit, fault } = look;
  const isNear = fit === "loose" || fit === "close";
  const units = isNear || evidence.isEmpty ? bestUnits(ranked, asked, QUOTED[question.style]) : [];
  const isForOneAnswer = isNear && isPlain(asked) && wordsOfAWhole(asked).length === 0;
  const respelt = found.asFound !== query && `Searched for “${clip(found.asFound, LONGEST_SHOWN_QUERY)}”.`;
  return {
    searches: looks,
    best: bestAnswer(look),
    disagreeing: isForOneAnswer ? disagreeing(asked, ranked, wantsDate(asked)) : [],
    hits: byTurns(looks.map(({ passages }) => passages)),
    fit,
    settled: isSettled(look),
    quotations: units.length > 0 ? [{ units }] : [],
    notice: [respelt, fault].filter(Boolean).join(" "),
    uncacheable: fault !== undefined,
  };
}

/** Takes up what some searches found. Beside what a tool has brought, that is only a little. */
export async function gather(all: readonly Look[], context: Context): Promise<void> {
  const { writer, evidence, draft } = context;
  const byFit = all.toSorted((a, b) => FITS.indexOf(b.fit) - FITS.indexOf(a.fit));
  const looks = byFit.filter(({ fit }, at) => at === 0 || fit !== "none");
  const [look] = looks;
  const isBeside = !evidence.isEmpty;
  if (!look || (isBeside && look.fit !== "loose" && look.fit !== "close")) return;
  record(findingOf(looks, look, context), context);
  const deadline = isBeside ? undefined : await deadlineFor(look, context);
  if (deadline) {
    const notice = writer && `Worked out: ${deadline.working}`;
    const hits = await context.texts.passagesAt(deadline.citations);
    const noted = await withNotes([deadline], roomFor("prompt", context), context);
    record({ hits, notice, ...noted, deadline, fit: "loose" }, context);
  }
  if (writer) await draft.stopwatch.time("select", () => gatherForModel(looks, look, isBeside, writer, context));
}
