import { createRequire } from "node:module";
import path from "node:path";
import type Tesseract from "tesseract.js";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import type { ReadOptions } from "../types.ts";
import { type Grey, toPgm } from "./grey.ts";
import { addedLanguages, BUNDLED_LANGUAGE, languageFolder } from "./languages.ts";

/** Tesseract's page segmentation modes. */
const SEGMENTATION = { page: "3", lines: "6" } as const;

/** Tesseract, in a thread that starts when it is first needed. It reads from the disk alone and writes nothing. */
export class Recogniser {
  readonly #options: ReadOptions;
  #started?: Promise<Tesseract.Worker>;
  #worker?: Tesseract.Worker;
  /** Fails the call that is waiting. tesseract.js reports some faults only to a handler, and then never answers. */
  #interrupt?: (error: unknown) => void;

  constructor(options: ReadOptions) {
    this.#options = options;
  }

  recognise(picture: Grey, layout: keyof typeof SEGMENTATION): Promise<Tesseract.Line[]> {
    return new Promise((resolve, reject) => {
      this.#interrupt = reject;
      this.#recognise(picture, layout).then(resolve, reject);
    });
  }

  async close(): Promise<void> {
    await this.#worker?.terminate();
  }

  async #recognise(picture: Grey, layout: keyof typeof SEGMENTATION): Promise<Tesseract.Line[]> {
    this.#started ??= this.#start();
    const worker = await this.#started;
    await worker.setParameters({
      tessedit_pageseg_mode: SEGMENTATION[layout] as Tesseract.PSM,
      user_defined_dpi: "300",
    });
    const { data } = await worker.recognize(toPgm(picture), {}, { text: false, blocks: true });
    return (data.blocks ?? []).flatMap((block) => block.paragraphs.flatMap((paragraph) => paragraph.lines));
  }

  async #start(): Promise<Tesseract.Worker> {
    const { modelFolder, onProgress } = this.#options;
    const { createWorker, OEM } = (await import("tesseract.js")).default;
    const english = path.dirname(createRequire(import.meta.url).resolve("@tesseract.js-data/eng/package.json"));
    const worker = await createWorker([BUNDLED_LANGUAGE, ...addedLanguages(modelFolder)], OEM.LSTM_ONLY, {
      langPath: path.join(english, "4.0.0_best_int"),
      // A language is looked for in the "cache" first, which is how the added ones are found.
      cachePath: languageFolder(modelFolder),
      cacheMethod: "readOnly",
      errorHandler: (cause) => this.#interrupt?.(failedToRecognise(cause)),
      logger: () => {
        try {
          onProgress?.();
        } catch (stop) {
          this.#interrupt?.(stop);
        }
      },
    });
    this.#worker = worker;
    return worker;
  }
}

function failedToRecognise(cause: unknown): FootnoteError {
  const message = "Text recognition failed on this scan. If you have added a language, remove it and add it again.";
  return new FootnoteError("unreadable", message, { cause });
}
