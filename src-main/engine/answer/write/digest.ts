import path from "node:path";
import type { Context } from "../context.ts";
import { inTag } from "../in-tag.ts";
import type { Writer } from "../writer.ts";
import { systemPrompt } from "./prompt.ts";
import { RepeatFilter } from "./repeat-filter.ts";
import { showSources } from "./sources.ts";

const MOST_NOTE_TOKENS = 300;
const TAG_TOKENS = 50;

/**
 * Has the model read what is too long for one prompt piece by piece. Returns its notes, for the last prompt. They are
 * never cited: the answer is checked against the files' own text.
 */
export async function digestPieces(context: Context, { model, budget }: Writer): Promise<string> {
  const { question, evidence, draft } = context;
  const pieces = evidence.all("pieces");
  if (pieces.length === 0) return "";
  const share = Math.floor((budget.prompt - evidence.tokens) / pieces.length) - TAG_TOKENS;
  const maxTokens = Math.max(1, Math.min(MOST_NOTE_TOKENS, budget.reply, share));
  const task = `This is one part of a longer text. List its main facts and figures in a few short lines, as notes for this request: ${question.text}`;
  const notes: string[] = [];
  for (const [at, piece] of pieces.entries()) {
    const file = path.basename(piece[0]?.passage.path ?? "");
    const label = `Reading part ${at + 1} of ${pieces.length}`;
    draft.progress(label, at, pieces.length);
    const repeats = new RepeatFilter();
    let note = "";
    await model.generate({
      system: systemPrompt(question),
      turns: [{ role: "user", text: `${await showSources(piece, context, [])}\n\n${task}` }],
      maxTokens,
      temperature: 0,
      thinking: false,
      signal: question.signal,
      onReading: ({ done, total }) => draft.progress(label, at + (0.8 * done) / total, pieces.length),
      onText: (text) => {
        note += repeats.pass(text);
      },
      enough: () => repeats.looping,
    });
    notes.push(inTag("notes", { file, part: `${at + 1} of ${pieces.length}` }, (note + repeats.rest()).trim()));
  }
  return `Your notes on the rest, which are material too:\n${notes.join("\n")}`;
}
