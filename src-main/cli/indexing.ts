import fs from "node:fs";
import path from "node:path";
import type { Client } from "../../src-shared/contract/index.ts";
import type { Status, SyncReport } from "../../src-shared/contract/library.ts";
import { FootnoteError } from "../../src-shared/errors.ts";
import type { CommandContext } from "./command.ts";
import { count, percent, shortPath } from "./format.ts";

const ACTIVITIES: Record<NonNullable<Status["activity"]>, string> = {
  scanning: "Looking for files",
  reading: "Reading",
  embedding: "Indexing",
  ocr: "Reading scans",
  rebuilding: "Rebuilding the index",
  transcribing: "Transcribing",
};

function timeLeft(seconds: number): string {
  return seconds < 90 ? `${Math.ceil(seconds)} s left` : `${Math.round(seconds / 60)} min left`;
}

export function describeActivity({ obstacle, paused, idle, activity, progress, secondsLeft }: Status): string {
  if (obstacle) return obstacle;
  if (paused) return "Paused. `footnote resume` goes on";
  if (idle) return "Idle";
  const doing = `${ACTIVITIES[activity ?? "embedding"]}${progress === undefined ? "" : ` ${percent(progress)}`}`;
  return secondsLeft === undefined ? doing : `${doing}, ${timeLeft(secondsLeft)}`;
}

export function describeTotals({ documents, passages }: Pick<SyncReport, "documents" | "passages">): string {
  return `${count(documents, "document")}, ${count(passages, "passage")}`;
}

export function describeReport(report: SyncReport): string {
  const problems = report.problems.map(({ path, code, message }) => `  ${shortPath(path)} (${code}): ${message}`);
  const heading = problems.length > 0 ? [`${count(problems.length, "file")} could not be indexed:`] : [];
  return [`${describeTotals(report)}.`, ...heading, ...problems].join("\n");
}

/** Names the links that lead out of the library's folders, since their files are not in it. */
export async function noteLinks(client: Client, { library, terminal }: CommandContext): Promise<void> {
  const { links } = await client.call("sources.list", { library });
  if (links.length === 0) return;
  terminal.note(
    `Not followed: ${count(links.length, "link")} to outside your folders. \`footnote add <link>\` follows one.`,
  );
  for (const link of links) terminal.note(`  ${shortPath(link.path)} -> ${link.target}`);
}

/** Adds none if one of them is missing. */
export async function addSources(
  client: Client,
  library: string | undefined,
  paths: string[],
  gitignore?: boolean,
): Promise<void> {
  const missing = paths.find((each) => !fs.existsSync(each));
  if (missing !== undefined) {
    throw new FootnoteError("not-found", `There is no file or folder at "${missing}". Check the path.`);
  }
  for (const each of paths) await client.call("sources.add", { library, path: path.resolve(each), gitignore });
}

export function syncWithProgress(client: Client, { library, terminal }: CommandContext): Promise<SyncReport> {
  const onEvent = (status: Status): void =>
    terminal.progress(`${describeActivity(status)} (${describeTotals(status)})`);
  return client.call("sync", { library }, { onEvent });
}

/** For `--in`: adds its paths, if it has any, and waits until they are indexed. */
export async function addFirst(client: Client, context: CommandContext): Promise<void> {
  const paths = context.options.list("in");
  if (!paths) return;
  await addSources(client, context.library, paths);
  context.terminal.note(describeReport(await syncWithProgress(client, context)));
  await noteLinks(client, context);
}
