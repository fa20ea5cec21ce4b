import { createRequire } from "node:module";
import path from "node:path";
import type { PDFDocumentProxy } from "pdfjs-dist/legacy/build/pdf.mjs";
import { FootnoteError } from "../../../../../src-shared/errors.ts";
import { LIMITS, tooManyPages } from "../../base/limits.ts";
import { damaged } from "../../base/problems.ts";

/** Node 20 lacks this method, and pdf.js's legacy build uses it for fonts without supplying it. */
function supplyBufferTransfer(): void {
  if ("transferToFixedLength" in ArrayBuffer.prototype) return;
  Object.defineProperty(ArrayBuffer.prototype, "transferToFixedLength", {
    value(this: ArrayBuffer, length: number = this.byteLength): ArrayBuffer {
      const copy = new Uint8Array(length);
      copy.set(new Uint8Array(this, 0, Math.min(length, this.byteLength)));
      return copy.buffer;
    },
  });
}

/**
 * pdf.js fetches objects ahead of need and drops the promises, so a damaged object ends the process. In a browser
 * that is only a line in the console. The fault is reported again when the object is really needed.
 */
function ignoreDroppedFetch(reason: unknown): void {
  if (!(reason instanceof Error && reason.stack?.includes("pdf.worker.mjs"))) throw reason;
}

function dataFolder(name: string): string {
  const root = path.dirname(createRequire(import.meta.url).resolve("pdfjs-dist/package.json"));
  // pdf.js insists on a forward slash at the end, on Windows too.
  return `${path.join(root, name)}/`;
}

function lockedPdf(password: string | undefined): FootnoteError {
  return new FootnoteError(
    "locked",
    password
      ? "That password does not open this PDF. Check it and try again."
      : "This PDF needs a password. Enter it in the app, or save a copy without one.",
  );
}

/** Opened for its `text`, a PDF skips its pictures. The caller ends it with `pdf.loadingTask.destroy()`. */
export async function openPdf(
  bytes: Uint8Array,
  purpose: "text" | "drawing",
  password?: string,
): Promise<PDFDocumentProxy> {
  supplyBufferTransfer();
  process.off("unhandledRejection", ignoreDroppedFetch).on("unhandledRejection", ignoreDroppedFetch);
  const { getDocument, VerbosityLevel } = await import("pdfjs-dist/legacy/build/pdf.mjs");
  const task = getDocument({
    // A copy, because pdf.js takes the buffer away from its owner.
    data: new Uint8Array(bytes),
    password,
    cMapUrl: dataFolder("cmaps"),
    standardFontDataUrl: dataFolder("standard_fonts"),
    wasmUrl: dataFolder("wasm"),
    maxImageSize: purpose === "text" ? 0 : LIMITS.pixels,
    verbosity: VerbosityLevel.ERRORS,
  });
  const pdf = await task.promise.catch(async (error: unknown) => {
    await task.destroy();
    throw error instanceof Error && error.name === "PasswordException" ? lockedPdf(password) : damaged("PDF", error);
  });
  if (pdf.numPages <= LIMITS.pages) return pdf;
  await task.destroy();
  throw tooManyPages();
}
