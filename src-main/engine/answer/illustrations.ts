import path from "node:path";
import { captionLabel } from "../../../src-shared/caption-label.ts";
import type { Illustration } from "../../../src-shared/contract/answer.ts";
import type { Location } from "../../../src-shared/contract/search.ts";
import { blockOffsets } from "../../../src-shared/document-text.ts";
import type { PromptImage } from "../models/types.ts";
import { distinctBy } from "../support/lists.ts";
import { overlaps, type Range } from "../text/ranges.ts";
import type { Context } from "./context.ts";
import { unlessItFails } from "./writer.ts";

const MOST_SHOWN = 3;
const MOST_SENT = 2;
/** So many of the likeliest passages bring their illustrations to the chat model. */
const LIKELIEST = 3;
/** In pixels, on the longer side. Models shrink a larger picture, or spend much of their context on it. */
const SENT_SIZE = 800;

interface Found {
  illustration: Illustration;
  /** Its caption and its labels. */
  texts: Range[];
}

export interface IllustrationImage extends PromptImage {
  illustration: Illustration;
}

async function illustrationsIn(place: Location, { texts }: Context): Promise<Found[]> {
  const file = place.page !== undefined && texts.fileOf(place);
  if (!file) return [];
  const { blocks } = await texts.document(file);
  const offsets = blockOffsets(blocks);
  const marked = blocks.flatMap(({ illustration, page, printedPage, text }, at) => {
    const start = offsets[at] ?? 0;
    return illustration && page ? { ...illustration, page, printedPage, text, start, end: start + text.length } : [];
  });
  const { title, version } = place;
  return marked
    .filter(({ isCaption }) => isCaption)
    .map(({ box, page, printedPage, text, start, end }) => ({
      illustration: { path: place.path, title, version, page, printedPage, start, end, quote: text, box },
      texts: marked.filter((each) => each.page === page && each.box.join() === box.join()),
    }));
}

/** By its caption's own word and number, either of the two words cut short: "fig 4" for "Figure 4", and the reverse. */
function isNamedIn(question: string, { quote }: Illustration): boolean {
  const label = captionLabel(quote.toLowerCase().replace(/(?<=\d) .*/, "")) ?? captionLabel(quote);
  if (!label) return false;
  const [own, number] = [label.word.toLowerCase(), label.number.toLowerCase().replaceAll(".", "\\.")];
  const mention = new RegExp(
    String.raw`([\p{L}\p{M}]+)\.? ?(?:\d+(?:,| and| &) ){0,4}${number}(?![.-]?\d|\p{Ll}{2})`,
    "gu",
  );
  return [...question.toLowerCase().matchAll(mention)].some(
    ([, word = ""]) => word.endsWith(own) || word.startsWith(own) || (word.length >= 3 && own.startsWith(word)),
  );
}

/** Those that the question names, in the first of these files to have any, then those that the places lie in. */
async function illustrationsAt(
  places: readonly Location[],
  files: readonly Location[],
  context: Context,
): Promise<Illustration[]> {
  const byFile = await Promise.all(distinctBy(files, ({ path }) => path).map((file) => illustrationsIn(file, context)));
  const named = byFile
    .map((found) => found.filter(({ illustration }) => isNamedIn(context.question.text, illustration)))
    .find((found) => found.length > 0);
  const touched = places.flatMap((place) =>
    byFile
      .flat()
      .filter(
        ({ illustration, texts }) => illustration.path === place.path && texts.some((text) => overlaps(text, place)),
      ),
  );
  return [...new Set([...(named ?? []), ...touched])].map(({ illustration }) => illustration);
}

/** For a model that may take pictures. One that can't be drawn, as of a file that has changed, is left out. */
export async function imagesFor(context: Context): Promise<IllustrationImage[]> {
  const { question, evidence, writer, drawPage } = context;
  if (!writer?.model.mayTakeImages) return [];
  const isGiven = (source: Location): boolean =>
    evidence.given.some(({ passage }) => passage.path === source.path && overlaps(passage, source));
  const likeliest = evidence.sources.filter(isGiven).slice(0, LIKELIEST);
  const images: IllustrationImage[] = [];
  for (const illustration of (await illustrationsAt(likeliest, likeliest, context)).slice(0, MOST_SENT)) {
    const { path: file, version, page, box, quote } = illustration;
    const width = Math.max(100, Math.round(SENT_SIZE * Math.min(1, box[2] / box[3])));
    const request = { library: question.library.info().name, path: file, version, page, box, width };
    const drawn = await unlessItFails(drawPage(request, question.signal), question);
    const about = `This picture is a source too, from ${JSON.stringify(path.basename(file))}. Its caption: ${JSON.stringify(quote)}`;
    if (drawn) images.push({ illustration, about, dataUrl: drawn.dataUrl });
  }
  return images;
}

/** Gives an answer the illustrations that it rests on, and says what was not read of them. */
export async function showIllustrations(context: Context): Promise<void> {
  const { evidence, draft } = context;
  const { content } = draft;
  if (content.method !== "model" && content.method !== "quotes" && content.found) return;
  const cited = content.sentences.flatMap(({ citations, contradicts = [] }) => [...citations, ...contradicts]);
  const sent = content.method === "model" ? draft.sentIllustrations : [];
  // What no text bears out may have been read from a picture.
  const isUnsourced = content.sentences.some(({ support }) => support === "unsupported");
  const own = await illustrationsAt(cited, [...cited, ...evidence.sources.slice(0, 1)], context);
  const keyOf = ({ path, start }: Illustration): string => `${start} ${path}`;
  const shown = distinctBy([...own, ...(isUnsourced ? sent : [])], keyOf).slice(0, MOST_SHOWN);
  if (shown.length === 0) return;
  const wasSent = (each: Illustration): boolean => sent.some((other) => keyOf(other) === keyOf(each));
  content.illustrations = shown.map((each) => ({ ...each, ...(wasSent(each) && { sent: true }) }));

  const which = (some: Illustration[]): string =>
    `the ${some.length > 1 ? "figures" : "figure"} on page ${[...new Set(some.map(({ page, printedPage }) => printedPage ?? page))].join(" and ")}`;
  const [seen, unseen] = [shown.filter(wasSent), shown.filter((each) => !wasSent(each))];
  if (unseen.length > 0)
    draft.notify(`Only the words of ${which(unseen)} were read. The values that are drawn there were not.`);
  if (seen.length > 0)
    draft.notify(`The chat model was sent ${which(seen)}. What it read from the drawing can't be checked.`);
  const reason = "It rests on a figure, so compare it with the picture.";
  if (content.confidence?.level === "high") content.confidence = { level: "medium", reason };
  else if (content.confidence)
    content.confidence = { ...content.confidence, reason: `${content.confidence.reason} ${reason}` };
}
