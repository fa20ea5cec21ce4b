import type { Writable } from "node:stream";

/** Control characters other than tab and new line, and the marks that reorder a line. */
const COMMANDS_TO_A_TERMINAL = /(?![\t\n])[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu;
const LOGGED_PROGRESS_EVERY_MS = 5000;

/** Text from files, names and models can't move the cursor, set the clipboard or hide itself. */
export function printable(text: string): string {
  return text.replace(COMMANDS_TO_A_TERMINAL, (found) => (found === "\r" ? "" : "\uFFFD"));
}

function printableJson(value: unknown): string {
  const escaped = (found: string): string => `\\u${found.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value)
    .replace(COMMANDS_TO_A_TERMINAL, escaped)
    .replace(/[\u2028\u2029]/g, escaped);
}

type Stream = Writable & { isTTY?: boolean; columns?: number };

/** Results go to stdout, and all else to stderr. */
export class Terminal {
  readonly json: boolean;
  readonly #stdout: Stream;
  readonly #stderr: Stream;
  #showsProgress = false;
  #progressLoggedAt = performance.now();

  constructor(json: boolean, stdout: Stream, stderr: Stream) {
    this.json = json;
    this.#stdout = stdout;
    this.#stderr = stderr;
  }

  /** `value` on one line with `--json`, and otherwise `text`. */
  result(value: unknown, text: string): void {
    if (this.json) this.#write(this.#stdout, `${printableJson(value)}\n`);
    else if (text) this.stream(`${text}\n`);
  }

  /** Part of a result in words. */
  stream(text: string): void {
    if (!this.json) this.#write(this.#stdout, printable(text));
  }

  note(text: string): void {
    this.#write(this.#stderr, `${printable(text)}\n`);
  }

  /** A line that the next output replaces. Where stderr is a log, it gets one now and then. */
  progress(text: string): void {
    if (this.#stderr.isTTY) {
      const line = printable(text).replace(/\s/g, " ");
      this.#write(this.#stderr, line.slice(0, (this.#stderr.columns || 80) - 1));
      this.#showsProgress = true;
    } else if (performance.now() - this.#progressLoggedAt > LOGGED_PROGRESS_EVERY_MS) {
      this.#progressLoggedAt = performance.now();
      this.note(text);
    }
  }

  /** Pipes are written asynchronously, and exiting would cut a long result short. */
  async flush(): Promise<void> {
    this.#write(this.#stderr, "");
    await Promise.all([this.#stdout, this.#stderr].map((stream) => new Promise((done) => stream.write("", done))));
  }

  #write(stream: Stream, text: string): void {
    if (this.#showsProgress) this.#stderr.write("\r\x1b[K");
    this.#showsProgress = false;
    stream.write(text);
  }
}
