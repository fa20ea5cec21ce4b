import type { PDFDocumentProxy } from "pdfjs-dist/legacy/build/pdf.mjs";
import type { Block } from "../../../../../src-shared/document.ts";
import { groupBy } from "../../../support/lists.ts";
import { addAttachment } from "../../base/attachments.ts";
import { DocumentBuilder } from "../../base/builder.ts";
import { cleanText } from "../../base/clean.ts";
import { LIMITS } from "../../base/limits.ts";
import { withSafeNames } from "../../base/members.ts";
import { damaged, HARD_TO_READ, tooLarge } from "../../base/problems.ts";
import type { Container, Content, Member, Pages, ReadContext, ReadOptions } from "../../base/types.ts";
import { markIllustrations } from "../../layout/illustrations.ts";
import { layOut } from "../../layout/lay-out.ts";
import { drawPdfPage } from "./draw-pdf-page.ts";
import { lettersOn } from "./letters.ts";
import { dropLogos, needsOcr } from "./ocr-need.ts";
import { openPdf } from "./open-pdf.ts";
import { characterCount, type PdfPage, readPage } from "./page-text.ts";
import { trustedTitle } from "./title.ts";

const PAGES_NAMED = 10;
const LONGEST_LABEL = 20;

interface ReadPages {
  pages: PdfPage[];
  /** The numbers of the pages that could not be read, and the first one's error. */
  broken: number[];
  cause?: unknown;
}

async function readPages(pdf: PDFDocumentProxy, options: ReadOptions): Promise<ReadPages> {
  const found: ReadPages = { pages: [], broken: [] };
  const layers = await pdf.getOptionalContentConfig().catch(() => undefined);
  let characters = 0;
  for (let number = 1; number <= pdf.numPages; number++) {
    try {
      const proxy = await pdf.getPage(number);
      const page = await readPage(proxy, (layer) => layers?.isVisible(layer) ?? true);
      found.pages.push(page);
      characters += characterCount(page.layers);
      proxy.cleanup();
    } catch (error) {
      found.broken.push(number);
      found.cause ??= error;
    }
    if (characters > LIMITS.characters) throw tooLarge("This PDF holds more text than can be read as one file.");
    options.onProgress?.();
  }
  dropLogos(found.pages.map(({ need }) => need));
  return found;
}

/** The labels that a file gives its pages count for more than the numbers that were found on them. */
function labelPages(blocks: readonly Block[], labels: readonly string[] | null): void {
  if (!labels?.some((label, at) => label && label !== String(at + 1))) return;
  for (const block of blocks) {
    const label = cleanText(labels[(block.page ?? 0) - 1] ?? "");
    if (label && label !== String(block.page) && label.length <= LONGEST_LABEL) block.printedPage = label;
    else delete block.printedPage;
  }
}

function warnAbout(pages: readonly number[], what: string): string[] {
  if (pages.length === 0) return [];
  const more = pages.length > PAGES_NAMED ? ` and ${pages.length - PAGES_NAMED} more` : "";
  return [`${pages.length > 1 ? "Pages" : "Page"} ${pages.slice(0, PAGES_NAMED).join(", ")}${more}: ${what}`];
}

async function attachmentsOf(pdf: PDFDocumentProxy): Promise<Member[]> {
  const members: Member[] = [];
  for (const [id, { filename, content }] of (await pdf.getAttachments()) ?? []) {
    const bytes = content ?? (await pdf.getAttachmentContent(id)) ?? new Uint8Array();
    members.push({ name: filename, bytes: bytes.length, load: () => bytes });
  }
  // Acrobat attaches the settings that it made the file with.
  return withSafeNames(members.filter(({ name }) => !name.endsWith(".joboptions")));
}

async function withPdf<Result>(
  { bytes }: Content,
  password: string | undefined,
  use: (pdf: PDFDocumentProxy) => Promise<Result>,
): Promise<Result> {
  const pdf = await openPdf(bytes, "text", password);
  return use(pdf).finally(() => pdf.loadingTask.destroy());
}

export function read(content: Content, context: ReadContext): Promise<Container> {
  return withPdf(content, context.password, async (pdf) => {
    const { pages, broken, cause } = await readPages(pdf, context);
    const numbersOf = (test: (page: PdfPage) => unknown): number[] => pages.filter(test).map(({ page }) => page);
    const unread = pages.filter(({ need }) => needsOcr(need));
    const ocr = context.ocr && unread.length > 0 ? await import("./read-scanned-pages.ts") : undefined;
    await ocr?.readScannedPages(content.bytes, unread, context);
    const own = layOut(pages, context.onProgress);
    const byPage = groupBy(own.blocks, ({ page }) => page);
    for (const { page, artwork } of pages) markIllustrations(byPage.get(page) ?? [], artwork);
    labelPages(own.blocks, await pdf.getPageLabels().catch(() => null));
    const info: Record<string, unknown> = { ...(await pdf.getMetadata()).info };

    const builder = new DocumentBuilder(context);
    builder.title = trustedTitle(info.Title, own.blocks);
    builder.adopt(own);
    const attachments = await attachmentsOf(pdf).catch(
      () => void builder.warn("Its attachments are damaged, and were left out."),
    );
    const members = info.IsCollectionPresent && attachments?.length ? attachments : undefined;
    for (const attachment of attachments ?? []) {
      builder.place = members ? {} : { part: attachment.name };
      if (members) builder.add("item", attachment.name);
      else await addAttachment(builder, attachment, context);
    }
    const awaitingOcr = ocr ? [] : unread.map(({ page }) => page);
    if (builder.length === 0 && awaitingOcr.length === 0 && broken.length > 0) throw damaged("PDF", cause);
    if (builder.length === 0 && ocr) throw ocr.noTextInScan();

    const warnings = [
      ...warnAbout(broken, "damaged, and left out. Get a new copy of the file."),
      ...warnAbout(
        numbersOf(({ need, layers }) => ocr && need.isScan && layers.length === 0),
        "only a picture, in which no printed text was found. If it has some, add its language in Settings.",
      ),
      ...warnAbout(
        numbersOf(
          ({ layers, insets }) =>
            layers[0]?.isUnsure || insets?.some((inset) => "picture" in inset && inset.picture.isUnsure),
        ),
        HARD_TO_READ,
      ),
      ...warnAbout(
        numbersOf(({ isScrambled }) => isScrambled),
        "the scan's own text runs across its columns. Add its language in Settings, and read it again.",
      ),
      ...warnAbout(
        numbersOf(({ hasHidden }) => hasHidden),
        "text that can't be seen on the page was left out.",
      ),
      ...warnAbout(
        numbersOf(({ hasStruck }) => hasStruck),
        "struck-through text was left out.",
      ),
    ];
    for (const warning of warnings) builder.warn(warning);
    if (info.IsXFAPresent && !info.IsAcroFormPresent)
      builder.warn("This is an XFA form, whose content only Adobe Reader shows. Print it to a new PDF there.");
    const document = builder.finish(members ? "portfolio" : "pdf");
    return {
      ...document,
      tables: document.tables ?? [],
      pages: pdf.numPages,
      ...(awaitingOcr.length > 0 && { awaitingOcr }),
      ...(members && { members }),
    };
  });
}

export function listMembers(content: Content, password?: string): Promise<Member[]> {
  return withPdf(content, password, attachmentsOf);
}

export async function openPages({ bytes }: Content, password?: string): Promise<Pages> {
  const pdf = await openPdf(bytes, "drawing", password);
  // Opened apart, since this way its pictures are not decoded a second time.
  let text: PDFDocumentProxy | undefined;
  return {
    count: pdf.numPages,
    draw: async (page, width) => drawPdfPage(await pdf.getPage(page), width),
    async letters(page) {
      text ??= await openPdf(bytes, "text", password);
      return lettersOn(await text.getPage(page));
    },
    close: async () => void (await Promise.all([pdf.loadingTask.destroy(), text?.loadingTask.destroy()])),
  };
}
