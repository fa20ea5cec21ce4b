import fs from "node:fs/promises";
import type { Canvas } from "@napi-rs/canvas";
import type { LetterRun } from "../../../src-shared/contract/documents.ts";
import type { PageBox } from "../../../src-shared/document.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { Turns } from "../support/turns.ts";
import { damaged } from "./base/problems.ts";
import type { DrawRequest, PageImage, Pages } from "./base/types.ts";
import { examine } from "./examine.ts";
import { loadContent } from "./load-content.ts";
import { formatOf } from "./refusals.ts";

/** In pixels, of a page that a part is cut from. */
const WIDEST_PAGE = 3000;

export type PageRequest = Omit<DrawRequest, "width">;

async function open(request: PageRequest): Promise<Pages> {
  const file = await examine(await loadContent(request, request.password));
  const { openPages } = await formatOf(file);
  if (!openPages) throw new FootnoteError("unsupported", "Only PDFs and scans have pages to draw.");
  return openPages(file, request.password);
}

async function cutOut(file: Pages, { page, width }: DrawRequest, [left, top, across, down]: PageBox): Promise<Canvas> {
  const { createCanvas } = await import("@napi-rs/canvas");
  const whole = await file.draw(page, Math.min(WIDEST_PAGE, Math.round(width / across)));
  const part = createCanvas(Math.round(across * whole.width) || 1, Math.round(down * whole.height) || 1);
  part.getContext("2d").drawImage(whole, -Math.round(left * whole.width), -Math.round(top * whole.height));
  return part;
}

/** Draws pages one at a time, and keeps the last file open, because a viewer asks for page after page. */
export class PageDrawer {
  #last?: { identity: string; file: Pages };
  readonly #turns = new Turns();

  draw(request: DrawRequest, signal?: AbortSignal): Promise<PageImage> {
    return this.#turns.take(() => {
      // The viewer may have scrolled past this page while it waited.
      signal?.throwIfAborted();
      return this.#draw(request).catch((error: unknown) => {
        throw error instanceof FootnoteError ? error : damaged("page", error);
      });
    });
  }

  letters(request: PageRequest): Promise<LetterRun[]> {
    return this.#turns.take(async () => (await this.#open(request)).letters?.(request.page) ?? []);
  }

  async #draw(request: DrawRequest): Promise<PageImage> {
    const file = await this.#open(request);
    if (request.page > file.count) {
      throw new FootnoteError("not-found", `There is no page ${request.page}: the file ends at page ${file.count}.`);
    }
    const canvas = await (request.box ? cutOut(file, request, request.box) : file.draw(request.page, request.width));
    const jpeg = await canvas.encode("jpeg", 92);
    return { dataUrl: `data:image/jpeg;base64,${jpeg.toString("base64")}`, width: canvas.width, height: canvas.height };
  }

  async #open(request: PageRequest): Promise<Pages> {
    // If this fails, loading the file does too, and says why.
    const stats = await fs.stat(request.path).catch(() => undefined);
    const identity = JSON.stringify([
      request.path,
      request.member,
      request.password,
      stats?.size,
      stats?.mtimeMs,
      stats?.ctimeMs,
    ]);
    if (this.#last?.identity !== identity) {
      await this.#last?.file.close?.();
      this.#last = undefined;
      this.#last = { identity, file: await open(request) };
    }
    return this.#last.file;
  }
}
