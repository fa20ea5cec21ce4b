import path from "node:path";
import { expect } from "vitest";
import type { Engine } from "../../../src-main/engine/engine.ts";
import { showCell } from "../../../src-shared/describe-cell.ts";

export const RENT = { name: "Rent", question: "How much is the rent?", type: "amount" } as const;
export const LAW = { name: "Law", question: "Which law governs the lease?" };

/** What each file's cells show, by the file's name. */
export const valuesOf = ({ rows }) =>
  Object.fromEntries(rows.map((row) => [path.basename(row.path), row.cells.map(showCell)]));

export async function filled(engine: Engine, id: number) {
  await expect.poll(async () => (await engine.call("grids.get", { id })).due, { timeout: 60_000 }).toBe(0);
  return engine.call("grids.get", { id });
}

/** A capable model's reply to a cell: the first numbered sentence that matches, and what the pattern catches of it. */
export function pick(pattern: RegExp, value?: string) {
  return (prompt: string) => {
    const line = prompt.split("\n").find((each) => /^\d+\. /.test(each) && pattern.test(each));
    return { value: value ?? pattern.exec(line ?? "")?.[0] ?? "", sentence: Number.parseInt(line ?? "0", 10) };
  };
}

/** As `pick`, in reply to each question of a prompt. */
export function picking(pattern: RegExp, value?: string) {
  return (prompt: string) => {
    const { sentence } = pick(pattern)(prompt);
    const entry = { value: pick(pattern, value)(prompt).value, from: sentence ? [sentence] : [] };
    const keys = prompt.match(/^q\d+(?=:)/gm) ?? [];
    return Object.fromEntries(keys.map((key) => [key, sentence ? entry : { value: "Not stated", from: [] }]));
  };
}
