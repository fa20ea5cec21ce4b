import type { Citation } from "../../src-shared/contract/answer.ts";
import { useCall } from "../data/use-call.ts";
import type { OpenFile, Spot } from "./open-file.ts";

const MAX_FIND_LENGTH = 20_000;

export interface Located {
  pending: boolean;
  /** The citation was made from other content than the file has now. */
  outdated: boolean;
  spot?: Spot;
}

/** Where a citation stands now. Its offsets hold while the file is the same; after that its words are sought. */
export function useLocated({ library, path, version }: OpenFile, citation: Citation | undefined): Located {
  const text = citation?.quote.slice(0, MAX_FIND_LENGTH) ?? "";
  const { data, isLoading } = useCall(
    "documents.find",
    { library, path, text, near: citation?.start },
    { enabled: text !== "", version },
  );
  const outdated = citation !== undefined && citation.version !== version;
  const match = data?.matches[0];
  if (!citation || outdated || isLoading) return { pending: isLoading, outdated, spot: match };
  const { start, end, page = match?.page } = citation;
  return { pending: false, outdated, spot: { start, end, page, block: match?.block ?? 0 } };
}
