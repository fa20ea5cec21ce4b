import type { Citation } from "../../src-shared/contract/answer.ts";
import { useCall } from "../data/use-call.ts";
import type { OpenFile, Spot } from "./open-file.ts";

const MAX_FIND_LENGTH = 20_000;

export interface Located {
  pending: boolean;
  /** The citation was made from other content than the file has now. */
  outdated: boolean;
  /** The file is the same, but has been read again, and its text no longer has the quote. */
  reread?: boolean;
  spot?: Spot;
}

/** Where a citation stands now. Its offsets hold while its words stand there; otherwise those are sought. */
export function useLocated({ library, path, version }: OpenFile, citation: Citation | undefined): Located {
  const text = citation?.quote.slice(0, MAX_FIND_LENGTH) ?? "";
  const { data, isLoading } = useCall(
    "documents.find",
    { library, path, text, near: citation?.start },
    { enabled: text !== "", version },
  );
  const match = data?.matches[0];
  if (!citation || citation.version !== version || isLoading)
    return { pending: isLoading, outdated: citation !== undefined && citation.version !== version, spot: match };
  // A newer reader may have given the same file another text.
  const standsThere = match !== undefined && match.start >= citation.start && match.end <= citation.end;
  if (!standsThere && data) return { pending: false, outdated: false, reread: !match, spot: match };
  const { start, end, page = match?.page } = citation;
  return { pending: false, outdated: false, spot: { start, end, page, block: match?.block ?? 0 } };
}
