import { createRequire } from "node:module";
import path from "node:path";
import type Tesseract from "tesseract.js";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import type { ReadOptions } from "../base/types.ts";
import { type Grey, toPgm } from "./grey.ts";
import { addedLanguages, BUNDLED_LANGUAGE, languageFolder } from "./languages.ts";
import { type ScanLine, toScanLine } from "./lines.ts";

/** Tesseract's page segmentation modes. */
const SEGMENTATION = { page: "3", lines: "6" } as const;

const REST_MS = 2000;

/** Tesseract, in a thread that starts when it is first needed. It reads from the disk alone and writes nothing. */
export class Recogniser {
  /** Starting one takes as long as reading a photo, so the last one is kept for the next file. */
  static #resting?: { recogniser: Recogniser; timer: NodeJS.Timeout };
  readonly #languages: string;
  #options: ReadOptions;
  #started?: Promise<Tesseract.Worker>;
  #worker?: Tesseract.Worker;
  #hasFailed = false;
  /** Fails the call that is waiting. tesseract.js reports some faults only to a handler, and then never answers. */
  #interrupt?: (error: unknown) => void;

  private constructor(options: ReadOptions, languages: string) {
    this.#options = options;
    this.#languages = languages;
  }

  /** For one file. The caller releases it. */
  static take(options: ReadOptions): Recogniser {
    const languages = [options.modelFolder, ...addedLanguages(options.modelFolder)].join();
    const { recogniser, timer } = Recogniser.#resting ?? {};
    if (!recogniser || recogniser.#languages !== languages) return new Recogniser(options, languages);
    clearTimeout(timer);
    Recogniser.#resting = undefined;
    recogniser.#options = options;
    return recogniser;
  }

  recognise(picture: Grey, layout: keyof typeof SEGMENTATION): Promise<ScanLine[]> {
    return new Promise((resolve, reject) => {
      this.#interrupt = (error) => {
        this.#hasFailed = true;
        reject(error);
      };
      this.#recognise(picture, layout).then(resolve, this.#interrupt);
    });
  }

  async release(): Promise<void> {
    if (this.#hasFailed || Recogniser.#resting) return void (await this.#worker?.terminate());
    const end = (): void => {
      Recogniser.#resting = undefined;
      void this.#worker?.terminate();
    };
    Recogniser.#resting = { recogniser: this, timer: setTimeout(end, REST_MS) };
  }

  async #recognise(picture: Grey, layout: keyof typeof SEGMENTATION): Promise<ScanLine[]> {
    this.#started ??= this.#start();
    const worker = await this.#started;
    await worker.setParameters({
      tessedit_pageseg_mode: SEGMENTATION[layout] as Tesseract.PSM,
      user_defined_dpi: "300",
      // A sample is dark on light already, and trying each line the other way round doubles the time.
      tessedit_do_invert: layout === "page" ? "1" : "0",
    });
    const { data } = await worker.recognize(toPgm(picture), {}, { text: false, blocks: true });
    return (data.blocks ?? []).flatMap((block) =>
      block.paragraphs.flatMap((paragraph) => paragraph.lines.map(toScanLine)),
    );
  }

  async #start(): Promise<Tesseract.Worker> {
    const { modelFolder } = this.#options;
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
          this.#options.onProgress?.();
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
