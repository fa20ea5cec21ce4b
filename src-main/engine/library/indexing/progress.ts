import type { Status } from "../../../../src-shared/contract/library.ts";
import type { PendingFile } from "../records/file-records.ts";

/** Opening a file costs as much as reading so many bytes; past the cap, a file is mostly pictures. */
const FILE_OVERHEAD_BYTES = 2000;
const FILE_CAP_BYTES = 5_000_000;
export const READING_WORK = `min(bytes, ${FILE_CAP_BYTES}) + ${FILE_OVERHEAD_BYTES}`;

const READING_SHARE = 0.15;
const OCR_SHARE = 0.7;
const SHORTEST_SAMPLE_MS = 1500;
/** Stands in until embedding has been timed. */
const GUESSED_PASSAGES_PER_SECOND = 100;

/** An amount done, and its rate from the first step on, which leaves the start-up out. */
class Meter {
  done = 0;
  #first?: { at: number; done: number };

  add(amount: number): void {
    this.done += amount;
    this.#first ??= { at: performance.now(), done: this.done };
  }

  perSecond(): number | undefined {
    if (!this.#first || this.done === this.#first.done) return undefined;
    const ms = performance.now() - this.#first.at;
    return ms < SHORTEST_SAMPLE_MS ? undefined : ((this.done - this.#first.done) * 1000) / ms;
  }

  forgetRate(): void {
    this.#first = undefined;
  }
}

/** How far one run of indexing has come. */
export class Progress {
  readonly #reading = new Meter();
  readonly #embedding = new Meter();
  readonly #recognising = new Meter();
  readonly #hearing = new Meter();
  #passagesRead = 0;

  read({ bytes, pending }: Pick<PendingFile, "bytes" | "pending">, passages: number): void {
    const work = Math.min(bytes, FILE_CAP_BYTES) + FILE_OVERHEAD_BYTES;
    if (pending === "ocr") this.#recognising.add(work);
    else {
      this.#reading.add(work);
      this.#passagesRead += passages;
    }
  }

  embedded(passages: number): void {
    this.#embedding.add(passages);
  }

  heard(seconds: number): void {
    this.#hearing.add(seconds);
  }

  /** In seconds of sound. Until it has been timed, it goes by the model's usual pace. */
  estimateHearing(
    { heard, left }: { heard: number; left: number },
    pace: number,
  ): Pick<Status, "progress" | "secondsLeft"> {
    const done = Math.max(heard, this.#hearing.done);
    return { progress: done / (done + left), secondsLeft: Math.ceil(left / (this.#hearing.perSecond() ?? 1 / pace)) };
  }

  /** The time of a pause says nothing about the rates. */
  resumed(): void {
    this.#reading.forgetRate();
    this.#embedding.forgetRate();
    this.#recognising.forgetRate();
    this.#hearing.forgetRate();
  }

  /** OCR is thousands of times slower than reading, so it has its own rate, and no time is given until that is known. */
  estimate(waitingWork: number, unembedded: number, ocrWork = 0): Pick<Status, "progress" | "secondsLeft"> {
    const { progress = 0, secondsLeft } = this.#estimateReading(waitingWork, unembedded);
    const { done } = this.#recognising;
    if (ocrWork === 0) return { progress, secondsLeft };
    const rate = this.#recognising.perSecond();
    return {
      progress: progress * (1 - OCR_SHARE) + (OCR_SHARE * done) / (done + ocrWork),
      secondsLeft: rate && Math.ceil((secondsLeft ?? 0) + ocrWork / rate),
    };
  }

  #estimateReading(waitingWork: number, unembedded: number): Pick<Status, "progress" | "secondsLeft"> {
    const [read, embedded] = [this.#reading.done, this.#embedding.done];
    const toEmbed = unembedded + (read > 0 ? (waitingWork * this.#passagesRead) / read : 0);
    const readShare = read + waitingWork > 0 ? read / (read + waitingWork) : Number(embedded > 0);
    const embedShare = embedded + toEmbed > 0 ? embedded / (embedded + toEmbed) : readShare;
    const [readRate, embedRate] = [this.#reading.perSecond(), this.#embedding.perSecond()];
    const isTimed = waitingWork > 0 ? readRate !== undefined : embedRate !== undefined;
    const seconds = waitingWork / (readRate ?? 1) + toEmbed / (embedRate ?? GUESSED_PASSAGES_PER_SECOND);
    return {
      progress: READING_SHARE * readShare + (1 - READING_SHARE) * embedShare,
      secondsLeft: isTimed ? Math.ceil(seconds) : undefined,
    };
  }
}
