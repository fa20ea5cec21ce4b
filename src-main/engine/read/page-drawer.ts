import fs from "node:fs/promises";
import type { Canvas } from "@napi-rs/canvas";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { detectFormat } from "./detect.ts";
import { LIMITS } from "./limits.ts";
import { loadFile } from "./load-file.ts";
import { damaged } from "./problems.ts";
import type { DrawRequest, PageImage } from "./types.ts";

interface OpenFile {
  pages: number;
  draw(page: number, width: number): Promise<Canvas>;
  close?(): Promise<void>;
}

async function open({ path, password }: DrawRequest): Promise<OpenFile> {
  const content = loadFile(path);
  const format = detectFormat(content);
  if (format === "pdf") {
    const [{ openPdf }, { drawPdfPage }] = await Promise.all([
      import("./pdf/open-pdf.ts"),
      import("./pdf/draw-pdf-page.ts"),
    ]);
    const pdf = await openPdf(content.bytes, "drawing", password);
    return {
      pages: pdf.numPages,
      draw: async (page, width) => drawPdfPage(await pdf.getPage(page), width),
      close: () => pdf.loadingTask.destroy(),
    };
  }
  if (format !== "image") throw new FootnoteError("unsupported", "Only PDFs and scans have pages to draw.");
  const [{ openImage }, { redraw }] = await Promise.all([import("./ocr/open-image.ts"), import("./ocr/upright.ts")]);
  const images = openImage(content.bytes);
  const draw = async (page: number, width: number): Promise<Canvas> => {
    const picture = await images[page - 1]?.();
    if (!picture) throw damaged("picture");
    return redraw(
      picture,
      Math.min(width / picture.width, Math.sqrt(LIMITS.drawnPixels / (picture.width * picture.height))),
    );
  };
  return { pages: images.length, draw };
}

/** Draws pages one at a time, and keeps the last file open, because a viewer asks for page after page. */
export class PageDrawer {
  #last?: { identity: string; file: OpenFile };
  #turn: Promise<unknown> = Promise.resolve();

  draw(request: DrawRequest, signal?: AbortSignal): Promise<PageImage> {
    const drawing = this.#turn.then(async () => {
      // The viewer may have scrolled past this page while it waited.
      signal?.throwIfAborted();
      return this.#draw(request).catch((error: unknown) => {
        throw error instanceof FootnoteError ? error : damaged("page", error);
      });
    });
    this.#turn = Promise.allSettled([drawing]);
    return drawing;
  }

  async #draw(request: DrawRequest): Promise<PageImage> {
    const file = await this.#open(request);
    if (request.page > file.pages) {
      throw new FootnoteError("not-found", `There is no page ${request.page}: the file ends at page ${file.pages}.`);
    }
    const canvas = await file.draw(request.page, request.width);
    const jpeg = await canvas.encode("jpeg", 92);
    return { dataUrl: `data:image/jpeg;base64,${jpeg.toString("base64")}`, width: canvas.width, height: canvas.height };
  }

  async #open(request: DrawRequest): Promise<OpenFile> {
    // If this fails, loading the file does too, and says why.
    const stats = await fs.stat(request.path).catch(() => undefined);
    const identity = JSON.stringify([request.path, request.password, stats?.size, stats?.mtimeMs, stats?.ctimeMs]);
    if (this.#last?.identity !== identity) {
      await this.#last?.file.close?.();
      this.#last = undefined;
      this.#last = { identity, file: await open(request) };
    }
    return this.#last.file;
  }
}
