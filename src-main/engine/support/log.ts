import fs from "node:fs";
import path from "node:path";

export const MAX_LOG_BYTES = 1_000_000;
const OLDER_LOGS_KEPT = 2;

/** Codes, counts and model names. Never a document's text, a question, or the message of an error that could quote one. */
export type LogFields = Record<string, string | number | boolean | undefined>;

export interface Log {
  info(event: string, fields?: LogFields): void;
  warn(event: string, fields?: LogFields): void;
}

export const NO_LOG: Log = { info: () => {}, warn: () => {} };

/** An error's class and the places that it passed through, without its message. */
export function errorFields(error: unknown): LogFields {
  if (!(error instanceof Error)) return { error: typeof error };
  const frames = error.stack
    ?.split(error.message)
    .at(-1)
    ?.match(/[\w.-]+\.[cm]?[jt]s:\d+/g);
  return { error: error.name, code: "code" in error ? String(error.code) : undefined, at: frames?.join(" ") };
}

/** A line of JSON for each event, in a file that rotates. */
export function openLog(folder: string): Log {
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  const file = (age: number): string => path.join(folder, age === 0 ? "footnote.log" : `footnote.${age}.log`);

  const write = (level: string, event: string, fields?: LogFields): void => {
    try {
      if ((fs.statSync(file(0), { throwIfNoEntry: false })?.size ?? 0) >= MAX_LOG_BYTES) {
        for (let age = OLDER_LOGS_KEPT; age > 0; age--) {
          if (fs.existsSync(file(age - 1))) fs.renameSync(file(age - 1), file(age));
        }
      }
      const line = JSON.stringify({ time: new Date().toISOString(), level, event, ...fields });
      fs.appendFileSync(file(0), `${line}\n`, { mode: 0o600 });
    } catch {
      // A full disk must not turn a logged event into a failure.
    }
  };
  return {
    info: (event, fields) => write("info", event, fields),
    warn: (event, fields) => write("warn", event, fields),
  };
}
