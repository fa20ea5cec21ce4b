import { median } from "../../support/lists.ts";

const READINGS_KEPT = 5;
/** With fewer, the time is mostly that of starting. */
const LEAST_TOKENS = 32;

/** Tokens a second since `began`, if there were enough of them to tell. */
export function speedSince(began: number, tokens: number, now: number = performance.now()): number | undefined {
  return tokens >= LEAST_TOKENS && now > began ? (1000 * tokens) / (now - began) : undefined;
}

/** How fast a model reads. A median, so that one prompt on a busy machine does not decide. */
export class ReadingSpeed {
  #readings: number[];

  constructor(assumed?: number) {
    this.#readings = assumed === undefined ? [] : [assumed];
  }

  get tokensPerSecond(): number | undefined {
    return median(this.#readings) || undefined;
  }

  record(tokensPerSecond: number | undefined): void {
    if (tokensPerSecond) this.#readings = [...this.#readings, tokensPerSecond].slice(-READINGS_KEPT);
  }
}
