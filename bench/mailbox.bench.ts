import { randomBytes } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { seededRandom } from "../src-main/engine/support/seeded.ts";
import { scratchFolder } from "../tests/support/folders.ts";
import type { Benchmark } from "./figure.ts";
import { paragraphs } from "./library/prose.ts";
import { residentMegabytes } from "./library/resident.ts";
import { until, withEngine } from "./library/scratch-engine.ts";

const SMALL_MEGABYTES = 200;

/** As in real mail, nearly all of the bytes are pictures. */
function mailbox(megabytes: number): string {
  const file = path.join(scratchFolder(), "mail.mbox");
  const random = seededRandom("mail");
  const picture = randomBytes(75_000).toString("base64").replace(/.{76}/g, "$&\n");
  for (let message = 0; message < megabytes * 10; message++) {
    const head = `From a@example.org Mon Sep  2 09:00:00 2024\nFrom: a@example.org\nSubject: Note ${message}\nContent-Type: multipart/related; boundary=b\n\n`;
    const image = `--b\nContent-Type: image/png\nContent-ID: <p>\nContent-Transfer-Encoding: base64\n\n${picture}\n--b--\n\n`;
    fs.appendFileSync(file, `${head}--b\nContent-Type: text/plain\n\n${paragraphs(2, random).join("\n\n")}\n${image}`);
  }
  return file;
}

function peakMegabytes(megabytes: number): Promise<number> {
  const file = mailbox(megabytes);
  return withEngine(async (engine) => {
    let peak = 0;
    await engine.call("sources.add", { path: file });
    await until(async () => {
      peak = Math.max(peak, residentMegabytes(process.pid));
      const { documents, problems } = await engine.call("status", {});
      if (problems > 0) throw new Error("The mailbox was not read.");
      return documents > 0;
    }, 500);
    return peak;
  });
}

export const run: Benchmark = async () => {
  const [small, large] = [await peakMegabytes(SMALL_MEGABYTES), await peakMegabytes(SMALL_MEGABYTES * 10)];
  const detail = `${large.toFixed(0)} MB for ${SMALL_MEGABYTES * 10} MB against ${small.toFixed(0)} MB`;
  return [
    {
      what: "peak memory of all processes until a mailbox of ten times the size is searchable",
      value: large / small,
      target: { atMost: 1.3 },
      detail,
    },
  ];
};
