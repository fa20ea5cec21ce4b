import type { ReactNode } from "react";
import type { SearchReply } from "../../src-shared/contract/search.ts";
import { useWorkspace } from "../shell/workspace.tsx";

interface Props {
  reply: SearchReply;
  typed: string;
  /** Asks for the query as it was typed. */
  onKeep(): void;
}

/** What was searched for, where that is not just what was typed. */
export function Wording({ reply: { corrected, suggested, synonyms }, typed, onKeep }: Props): ReactNode {
  const { go } = useWorkspace();
  if (!corrected && !suggested && !synonyms) return null;
  return (
    <p className="wording" dir="auto">
      {corrected && (
        <>
          Showing results for <strong>{corrected}</strong>.{" "}
          <button type="button" className="link" onClick={onKeep}>
            Search for “{typed}” instead
          </button>{" "}
        </>
      )}
      {suggested && (
        <>
          Did you mean{" "}
          <button type="button" className="link" onClick={() => go({ query: suggested })}>
            {suggested}
          </button>
          ?{" "}
        </>
      )}
      {synonyms && `Also searched for ${synonyms.map(({ other }) => `“${other}”`).join(", ")}.`}
    </p>
  );
}
