import { createRequire } from "node:module";
import path from "node:path";
import type Library from "tesseract.js";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import { sum } from "../../support/lists.ts";
import type { ReadOptions } from "../base/types.ts";
import { evenLight, type Grey, toPgm } from "./grey.ts";
import { addedLanguages, BUNDLED_LANGUAGE, languageFolder } from "./languages.ts";
import type { Recogniser, ScanLine } from "./lines.ts";

/** Tesseract's page segmentation modes. */
const SEGMENTATION = { page: "3", lines: "6" } as const;

const REST_MS = 2000;
/** In pixels, around each row of a sample. */
const MARGIN = 16;

function toScanLine({ words, baseline, rowAttributes }: Library.Line): ScanLine {
  return {
    words: words.map(({ text, confidence, bbox }) => ({ text, confidence, left: bbox.x0, right: bbox.x1 })),
    baseline: (baseline.y0 + baseline.y1) / 2,
    height: rowAttributes.rowHeight,
  };
}

/** Rows one under another, since each call takes a while. */
function stack(rows: readonly Grey[]): Grey {
  const width = Math.max(...rows.map((row) => row.width)) + 2 * MARGIN;
  const height = sum(rows, (row) => row.height + MARGIN) + MARGIN;
  const pixels = new Uint8Array(width * height).fill(255);
  let top = MARGIN;
  for (const row of rows) {
    for (let y = 0; y < row.height; y++)
      pixels.set(row.pixels.subarray(y * row.width, (y + 1) * row.width), (top + y) * width + MARGIN);
    top += row.height + MARGIN;
  }
  return { width, height, pixels };
}

/** Tesseract, in a thread that starts when it is first needed. It reads from the disk alone and writes nothing. */
export class Tesseract implements Recogniser {
  /** Starting one takes as long as reading a photo, so the last one is kept for the next. */
  static #resting?: { tesseract: Tesseract; timer: NodeJS.Timeout };
  readonly #languages: string;
  #options: ReadOptions;
  #started?: Promise<Library.Worker>;
  #worker?: Library.Worker;
  #hasFailed = false;
  /** Fails the call that is waiting. tesseract.js reports some faults only to a handler, and then never answers. */
  #interrupt?: (error: unknown) => void;

  private constructor(options: ReadOptions, languages: string) {
    this.#options = options;
    this.#languages = languages;
  }

  /** For one picture. The caller releases it. */
  static take(options: ReadOptions): Tesseract {
    const languages = [options.modelFolder, ...addedLanguages(options.modelFolder)].join();
    const { tesseract, timer } = Tesseract.#resting ?? {};
    if (!tesseract || tesseract.#languages !== languages) return new Tesseract(options, languages);
    clearTimeout(timer);
    Tesseract.#resting = undefined;
    tesseract.#options = options;
    return tesseract;
  }

  readRows(rows: readonly Grey[]): Promise<ScanLine[]> {
    return this.#read(stack(rows.map(evenLight)), "lines");
  }

  readPage(page: Grey): Promise<ScanLine[]> {
    return this.#read(evenLight(page), "page");
  }

  #read(picture: Grey, layout: keyof typeof SEGMENTATION): Promise<ScanLine[]> {
    return new Promise((resolve, reject) => {
      this.#interrupt = (error) => {
        this.#hasFailed = true;
        reject(error);
      };
      this.#recognise(picture, layout).then(resolve, this.#interrupt);
    });
  }

  async release(): Promise<void> {
    if (this.#hasFailed || Tesseract.#resting) return void (await this.#worker?.terminate());
    const end = (): void => {
      Tesseract.#resting = undefined;
      void this.#worker?.terminate();
    };
    Tesseract.#resting = { tesseract: this, timer: setTimeout(end, REST_MS) };
  }

  async #recognise(picture: Grey, layout: keyof typeof SEGMENTATION): Promise<ScanLine[]> {
    this.#started ??= this.#start();
    const worker = await this.#started;
    await worker.setParameters({
      tessedit_pageseg_mode: SEGMENTATION[layout] as Library.PSM,
      user_defined_dpi: "300",
      // A sample is dark on light already, and trying each line the other way round doubles the time.
      tessedit_do_invert: layout === "page" ? "1" : "0",
    });
    const { data } = await worker.recognize(toPgm(picture), {}, { text: false, blocks: true });
    return (data.blocks ?? []).flatMap((block) =>
      block.paragraphs.flatMap((paragraph) => paragraph.lines.map(toScanLine)),
    );
  }

  async #start(): Promise<Library.Worker> {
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
