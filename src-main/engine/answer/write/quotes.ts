import type { Citation } from "../../../../src-shared/contract/answer.ts";
import { describeDate } from "../../../../src-shared/describe-date.ts";
import { byTurns, distinctBy } from "../../support/lists.ts";
import type { Context } from "../context.ts";
import { type Envelope, envelopeOf } from "../envelope.ts";
import type { Statement, Unit } from "../evidence.ts";
import { type Excerpt, follows, keyOf, rangeOf, textOf } from "../excerpt.ts";
import { escapeMarkdown } from "../markdown.ts";
import { cellsIn, inWords } from "../rows.ts";

const MOST_CLOSEST = 3;

interface Attributed {
  unit: Unit;
  envelope?: Envelope;
}

function threadOf({ unit, envelope }: Attributed): string | undefined {
  return envelope && unit[0]?.passage.mail?.subject?.replace(/^(?:(?:re|aw|fwd?|sv|r): ?)+/i, "").toLowerCase();
}

/** The mails of one thread keep the places that they have among the rest, but the latest takes the first. */
function latestFirst(units: readonly Attributed[]): Attributed[] {
  return units.map((each) => {
    const thread = units.filter((other) => threadOf(each) !== undefined && threadOf(other) === threadOf(each));
    return thread.toSorted((a, b) => (b.envelope?.time ?? 0) - (a.envelope?.time ?? 0))[thread.indexOf(each)] ?? each;
  });
}

/** What goes between two sentences of a unit. */
function seam(before: Excerpt, after: Excerpt): string {
  const between = after.passage.text.slice(before.end, after.start);
  if (between.includes("\n")) return "  \n";
  return follows(rangeOf(before), rangeOf(after)) ? " " : " … ";
}

async function writeUnit({ unit, envelope }: Attributed, { draft, texts }: Context): Promise<void> {
  if (envelope) {
    draft.say(`*${escapeMarkdown([envelope.sender, envelope.day].filter(Boolean).join(", "))}:*`);
    draft.write(" ");
  }
  const { newer, date, draft: isDraft } = unit[0]?.passage ?? {};
  if ((newer || isDraft) && !envelope) {
    draft.say(`*From ${isDraft ? "a draft" : "an older file"}${date ? `, ${describeDate(date)}` : ""}:*`);
    draft.write(" ");
  }
  for (const [at, excerpt] of unit.entries()) {
    const before = unit[at - 1];
    if (before) draft.write(seam(before, excerpt));
    const words = inWords({ text: textOf(excerpt), cells: cellsIn(excerpt.passage, excerpt) });
    draft.say(escapeMarkdown(words), [await texts.cite(excerpt)]);
  }
}

/** Answers in the files' own words. */
export async function writeQuotes(context: Context): Promise<void> {
  const { evidence, draft } = context;
  draft.content.method = "quotes";
  const said = new Set<string>();
  for (const { title, units } of evidence.all("quotations")) {
    const fresh = units.filter((unit) => unit.some((excerpt) => !said.has(keyOf(excerpt))));
    for (const excerpt of fresh.flat()) said.add(keyOf(excerpt));
    if (title && fresh.length > 0) {
      draft.write(draft.content.text && "\n\n");
      draft.say(`**${escapeMarkdown(title)}**`);
      draft.write("\n");
    }
    const attributed = fresh.map((unit): Attributed => ({ unit, envelope: unit[0] && envelopeOf(unit[0].passage) }));
    let last: Envelope | undefined;
    for (const { unit, envelope } of latestFirst(attributed)) {
      draft.write(title ? "\n- " : draft.content.text && "\n\n");
      const isNew = envelope?.sender !== last?.sender || envelope?.time !== last?.time;
      await writeUnit({ unit, envelope: isNew ? envelope : undefined }, context);
      last = envelope;
    }
  }
}

/** The few quotes that would have led an answer without a model. Each is one unit, where its sentences touch. */
export function closestQuotes({ evidence, texts }: Context): Promise<Citation[]> {
  const best = byTurns(evidence.all("quotations").map(({ units }) => units)).flatMap((unit) => {
    const [first, last] = [unit[0], unit.at(-1)];
    const touches = unit.every((each, at) => at === 0 || follows(rangeOf(unit[at - 1] ?? each), rangeOf(each)));
    return first && last && touches ? [{ ...first, end: last.end }] : unit;
  });
  return texts.citeAll(distinctBy(best, keyOf).slice(0, MOST_CLOSEST));
}

export async function writeStatement(
  { method, found, text, items = [], remark, proposal }: Statement,
  { draft, texts }: Context,
): Promise<void> {
  Object.assign(draft.content, { method, found }, proposal && { proposal });
  draft.say(text);
  draft.write(items.length > 0 ? "\n" : "");
  for (const item of items) {
    draft.write("\n- ");
    draft.say(item.text, item.excerpt && [await texts.cite(item.excerpt)]);
  }
  if (remark) draft.notify(remark);
}
