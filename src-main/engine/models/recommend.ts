import type { CatalogueEntry, ChatEntry } from "./catalogue.ts";
import type { Machine } from "./machine.ts";

/** A computer that is sold with 8 GB reports less, because its firmware and graphics keep some. */
function reaches(bytes: number | undefined, gigabytes: number | undefined): boolean {
  return bytes !== undefined && gigabytes !== undefined && bytes >= gigabytes * 2 ** 30 * 0.87;
}

export function fits(entry: CatalogueEntry, { memoryBytes, gpuBytes }: Machine): boolean {
  return reaches(memoryBytes, entry.memoryGb) || (entry.role === "chat" && reaches(gpuBytes, entry.recommend?.gpuGb));
}

/** The largest chat model that will answer at a bearable speed. */
export function recommendChatModel(
  catalogue: CatalogueEntry[],
  { memoryBytes, gpuBytes }: Machine,
): string | undefined {
  return catalogue
    .filter((entry): entry is ChatEntry => entry.role === "chat")
    .filter(({ recommend }) => reaches(memoryBytes, recommend?.memoryGb) || reaches(gpuBytes, recommend?.gpuGb))
    .sort((a, b) => b.bytes - a.bytes)[0]?.id;
}
