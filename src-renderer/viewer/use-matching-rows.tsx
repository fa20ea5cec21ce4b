import { ChevronDown, ChevronUp } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useCall } from "../data/use-call.ts";
import { IconButton } from "../ui/Button.tsx";
import { count, formatNumber } from "../ui/format.ts";
import type { OpenFile, Spot } from "./open-file.ts";
import type { Stop } from "./viewing.ts";

export interface MatchingRows {
  stretches: Spot[];
  /** The one that the user has stepped to. */
  row?: Spot;
  bar?: ReactNode;
}

/** The rows of a file that a computed answer rests on. None once the file has changed, since they may be others now. */
export function useMatchingRows({ library, path, version }: OpenFile, stop: Stop | undefined): MatchingRows {
  const query = stop?.version === version ? stop.query : undefined;
  const request = { library, path, query: query ?? { tables: [] } };
  const { data } = useCall("tables.matches", request, { enabled: query !== undefined, version });
  const [stepped, setStepped] = useState<{ stop?: Stop; index: number }>({ index: 0 });
  if (!query || !data) return { stretches: [] };
  const { stretches, marked, total } = data;
  const index = stepped.stop === stop ? stepped.index : undefined;
  const step = (by: number): void =>
    setStepped({ stop, index: ((index ?? 0) + by + stretches.length) % stretches.length });
  const bar = (
    <div className="stepper matching-rows">
      <span role="status" className="grow">
        The answer rests on {count(total, "row")} here
        {marked < total && `. The first ${formatNumber(marked)} are marked`}.
      </span>
      {stretches.length > 1 && (
        <>
          <IconButton small icon={ChevronUp} label="Previous rows" onClick={() => step(-1)} />
          <IconButton small icon={ChevronDown} label="Next rows" onClick={() => step(1)} />
        </>
      )}
    </div>
  );
  return { stretches, row: index === undefined ? undefined : stretches[index], bar };
}
