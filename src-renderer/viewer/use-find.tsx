import { ChevronDown, ChevronUp } from "lucide-react";
import { type ReactNode, useMemo, useState } from "react";
import { MOST_MATCHES } from "../../src-shared/find-limits.ts";
import { useCall } from "../data/use-call.ts";
import { IconButton } from "../ui/Button.tsx";
import { SearchBox } from "../ui/Fields.tsx";
import { formatNumber } from "../ui/format.ts";
import { useDebounced } from "../ui/use-debounced.ts";
import type { OpenFile, Spot } from "./open-file.ts";
import type { Viewing } from "./viewing.ts";

interface Finding {
  matches: Spot[];
  /** A new object at each step, also where there is one match alone. */
  match?: Spot;
  controls: ReactNode;
}

/** A search belongs to what was viewed when it began: stepping to another citation ends it. */
export function useFind({ library, path, version }: OpenFile, viewing: Viewing): Finding {
  const [finding, setFinding] = useState({ viewing, text: "", steps: 0, index: 0 });
  const { index, steps } = finding;
  const typed = finding.viewing === viewing ? finding.text : "";
  const text = useDebounced(typed.trim());
  const skip = index - (index % MOST_MATCHES);
  const reply = useCall(
    "documents.find",
    { library, path, text, skip },
    { enabled: !!text, version, keepPrevious: true },
  );
  const found = typed && text ? reply.data : undefined;
  const total = found?.total ?? 0;
  const listed = reply.isPlaceholderData || text !== typed.trim() ? undefined : found?.matches[index - skip];
  const match = useMemo(() => listed && { ...listed, steps }, [listed, steps]);
  const step = (by: number): void =>
    setFinding({ ...finding, steps: steps + 1, index: (index + by + total) % (total || 1) });

  const controls = (
    <>
      <SearchBox
        id="find"
        className="grow"
        label="Find in this file"
        value={typed}
        onChange={(changed) => setFinding({ viewing, text: changed, steps: 0, index: 0 })}
        onKeyDown={(event) => event.key === "Enter" && !event.nativeEvent.isComposing && step(event.shiftKey ? -1 : 1)}
      />
      {found && (
        <div className="stepper">
          <span role="status">{total ? `${formatNumber(index + 1)} of ${formatNumber(total)}` : "No match"}</span>
          <IconButton small icon={ChevronUp} label="Previous match" disabled={!total} onClick={() => step(-1)} />
          <IconButton small icon={ChevronDown} label="Next match" disabled={!total} onClick={() => step(1)} />
        </div>
      )}
    </>
  );
  return { matches: found?.matches ?? [], match, controls };
}
