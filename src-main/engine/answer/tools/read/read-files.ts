import path from "node:path";
import type { AnswerStyle } from "../../../../../src-shared/contract/answer.ts";
import type { SearchResult } from "../../../../../src-shared/contract/search.ts";
import { blockOffsets } from "../../../../../src-shared/document-text.ts";
import { dateOf } from "../../../library/document-date.ts";
import { structureFrom } from "../../../library/passages/structure.ts";
import type { IndexedFile } from "../../../library/types.ts";
import { byTurns, sum } from "../../../support/lists.ts";
import { type Context, roomFor } from "../../context.ts";
import { describeFiles } from "../../describe.ts";
import type { Finding, Quotation, Subject } from "../../evidence.ts";
import { allOf, type Excerpt, inFileOrder } from "../../excerpt.ts";
import type { FileTexts } from "../../file-texts.ts";
import { excerptsOn } from "../../gather/look.ts";
import { type Filled, fill } from "../../select/fill.ts";
import type { Writer } from "../../writer.ts";
import { fromOpening, keySentences, spreadOrder, withoutReferences } from "./key-sentences.ts";
import { locatePart, type Part } from "./locate-part.ts";

/** Without a chat model, and for each thousand tokens that one may read. */
const MOST_FILES = { quoted: 12, perThousandTokens: 5 };
const TOKENS_ON_A_TOPIC = 300;
/** About 1,500 pages. Of more, passages are taken at even intervals. */
const MOST_PASSAGES = 5000;
/** For all the files together. A named part gets twice as many, so that a clause is quoted whole. */
const QUOTED_SENTENCES: Record<AnswerStyle, number> = { concise: 4, standard: 8, detailed: 16, technical: 16 };
/** A sample starts with these, which say what the file is. */
const OPENING_PASSAGES = 4;
/** Small models lose the middle of a longer piece. */
const MOST_PIECE_TOKENS = 12_000;

/** One of the things that are read, with its passages in order. */
interface Side {
  subject: Subject;
  passages: SearchResult[];
  /** What it says on the topic, if there is one, the best first. */
  hits?: Excerpt[][];
}

async function partsOf(file: IndexedFile, part: Part, texts: FileTexts): Promise<Side[]> {
  const { blocks } = await texts.document(file);
  const offsets = blockOffsets(blocks);
  const sides = locatePart(blocks, part).map(async (range): Promise<Side> => {
    const passages = (await texts.passagesIn(file, range, MOST_PASSAGES)).map((passage) => {
      const [start, end] = [Math.max(passage.start, range.start), Math.min(passage.end, range.end)];
      const row = start === passage.start ? passage.row : blocks[offsets.indexOf(start)]?.row;
      const text = passage.text.slice(start - passage.start, end - passage.start);
      return { ...passage, ...structureFrom(start, passage), start, end, text, ...(row !== undefined && { row }) };
    });
    return { subject: { file, part: { ...range, name: part.name } }, passages };
  });
  return Promise.all(sides);
}

async function sidesOf(files: readonly IndexedFile[], part: Part | undefined, texts: FileTexts): Promise<Side[]> {
  if (part) return (await Promise.all(files.map((file) => partsOf(file, part, texts)))).flat();
  const passages = await texts.passages(files, Math.ceil(MOST_PASSAGES / Math.sqrt(files.length)));
  return files.map((file, at) => ({ subject: { file }, passages: passages[at] ?? [] }));
}

async function quote(sides: readonly Side[], { question, draft }: Context): Promise<Quotation[]> {
  const total = sum(sides, ({ passages }) => passages.length);
  const quotations: Quotation[] = [];
  let done = 0;
  for (const { subject, passages } of sides) {
    const { file, part } = subject;
    const count = Math.ceil((QUOTED_SENTENCES[question.style] * (part ? 2 : 1)) / sides.length);
    const onRead = (share: number): void =>
      draft.progress(`Reading ${path.basename(file.path)}`, done + Math.round(share * passages.length), total);
    const sentences = await keySentences(passages, count, question.signal, onRead);
    done += passages.length;
    const title = [file.title, part && passages[0]?.sheet, part?.name].filter(Boolean).join(", ");
    quotations.push({ title, units: sentences.map((sentence) => [sentence]) });
  }
  return quotations;
}

function asGroups(passages: readonly SearchResult[]): Excerpt[][] {
  return passages.map((passage) => [allOf(passage)]);
}

/** Each side's share of `room`: all of it where that fits, and else its opening, its hits and passages from all over it. */
async function shareOut(sides: readonly Side[], room: number, { model }: Writer): Promise<Filled[]> {
  const lengthOf = ({ passages }: Side): number => sum(passages, ({ text }) => text.length);
  const shares = new Map<Side, Filled>();
  let left = room;
  // What a short side does not need goes to the longer ones.
  for (const side of sides.toSorted((a, b) => lengthOf(a) - lengthOf(b))) {
    const share = left / (sides.length - shares.size);
    let filled = await fill(asGroups(side.passages), share, model);
    if (!filled.complete) {
      const body = withoutReferences(side.passages);
      const spread = spreadOrder(body.length).flatMap((at) => body[at] ?? []);
      const opening = fromOpening(body).slice(0, OPENING_PASSAGES);
      const first = side.hits ? byTurns([side.hits, asGroups(opening.slice(0, 1))]) : asGroups(opening);
      filled = await fill([...first, ...asGroups(spread)], share, model);
    }
    shares.set(side, { ...filled, excerpts: filled.excerpts.sort(inFileOrder) });
    left -= filled.tokens;
  }
  return sides.flatMap((side) => shares.get(side) ?? []);
}

/** Cuts one side into as few pieces as fit a prompt each, of even length. */
function cutUp({ excerpts, tokens }: Filled, most: number): Excerpt[][] {
  // Tokens are not spread evenly over a text.
  const length = Math.ceil(excerpts.length / Math.ceil(tokens / (most * 0.8)));
  return Array.from({ length: Math.ceil(excerpts.length / length) }, (_, at) =>
    excerpts.slice(at * length, (at + 1) * length),
  );
}

async function forModel(sides: readonly Side[], writer: Writer, context: Context): Promise<Finding> {
  const room = (size: Parameters<typeof roomFor>[0]): number => roomFor(size, context);
  // A topic is a small part of each file, and its files are held against each other in one prompt.
  const onTopic = Math.min(
    room("summary"),
    room("prompt"),
    Math.max(2 * room("file"), sides.length * TOKENS_ON_A_TOPIC),
  );
  const shares = await shareOut(sides, sides.some(({ hits }) => hits) ? onTopic : writer.budget.summary, writer);
  const tokens = sum(shares, (share) => share.tokens);
  if (tokens <= room("prompt")) {
    const whole = sides.filter(
      ({ subject, passages }, at) =>
        !subject.part && passages.length === subject.file.passages && shares[at]?.excerpts.length === passages.length,
    );
    return {
      lasting: shares.flatMap(({ excerpts }) => excerpts),
      wholeFiles: whole.map(({ subject }) => subject.file),
      tokens,
    };
  }

  const openings = sides.map((side) => ({ ...side, passages: fromOpening(side.passages).slice(0, OPENING_PASSAGES) }));
  const opened = await shareOut(openings, Math.min(room("passages"), room("prompt") / 2), writer);
  context.draft.beginStep("Cutting it into parts, to take notes on each");
  return {
    pieces: shares.flatMap((share) =>
      share.tokens > 0 ? cutUp(share, Math.min(MOST_PIECE_TOKENS, writer.budget.prompt)) : [],
    ),
    passing: opened.flatMap(({ excerpts }) => excerpts),
    tokens: sum(opened, (share) => share.tokens),
  };
}

export interface Reading {
  files: readonly IndexedFile[];
  part?: Part;
  /** What to look for in files that are too long to be read whole. Each is searched for by itself. */
  topics?: string[];
}

/** Reads some files, or a part of each. Every one has its share. */
export async function readFiles({ files: all, part, topics }: Reading, context: Context): Promise<Finding> {
  const { writer, texts, draft } = context;
  const { stopwatch } = draft;
  draft.beginStep(`Reading ${part ? `${part.name} of ` : ""}${describeFiles(all)}`);
  const room = topics ? roomFor("summary", context) : (writer?.budget.summary ?? 0);
  const most = Math.floor(Math.max(MOST_FILES.quoted, (room / 1000) * MOST_FILES.perThousandTokens));
  const newest = all.toSorted((a, b) => dateOf(b).day - dateOf(a).day || b.modified - a.modified);
  const files = all.length > most ? newest.slice(0, most) : all;
  const sides = (await stopwatch.time("read", () => sidesOf(files, part, texts))).filter(
    ({ passages }) => passages.length > 0,
  );
  const sought = part?.by === "heading" ? `heading “${part.name}”` : part?.name;
  if (sides.length === 0) return sought ? { notice: `No ${sought} was found in ${describeFiles(files)}.` } : {};
  for (const side of writer && topics ? sides : []) {
    side.hits = byTurns(
      await Promise.all((topics ?? []).map((topic) => excerptsOn(topic, side.subject.file, context))),
    );
  }
  const leftOut = describeFiles(newest.slice(most));
  return {
    quotations: await stopwatch.time("read", () => quote(sides, context)),
    scanned: sides.flatMap(({ passages }) => passages.map(allOf)),
    ...(writer && (await stopwatch.time("read", () => forModel(sides, writer, context)))),
    subjects: part ? sides.map(({ subject }) => subject) : all.map((file) => ({ file })),
    pointedAt: true,
    ...(all.length > most && {
      notice: `This covers the ${most} newest of ${all.length} files, and leaves out ${leftOut}. Name a file or choose a folder for others.`,
    }),
  };
}
