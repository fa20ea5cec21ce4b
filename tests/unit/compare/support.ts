import { compareDocuments, type ReadFile } from "../../../src-main/engine/compare/compare-documents.ts";
import type { Change } from "../../../src-shared/contract/compare.ts";
import { read } from "../formats/reading.ts";

export type Given = string | [name: string, content: string | Uint8Array];

export async function readPair(...given: [Given, Given]) {
  const files = given.map(async (each): Promise<ReadFile> => {
    const [name, content] = typeof each === "string" ? ["a.md", each] : each;
    return { file: { path: `/${name}`, title: name, version: "1" }, document: await read(name, content) };
  });
  return (await Promise.all(files)) as [ReadFile, ReadFile];
}

export const compare = async (before: Given, after: Given) => compareDocuments(await readPair(before, after), true);

/** "changed: $450 → $615" */
export const brief = ({ kind, before, after }: Change) =>
  `${kind}: ${(kind === "moved" ? [after] : [before, after]).flatMap((side) => side?.words.text ?? []).join(" → ")}`.replace(
    /\s+/g,
    " ",
  );
