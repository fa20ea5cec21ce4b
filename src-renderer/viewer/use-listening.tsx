import { AudioLines } from "lucide-react";
import { type ReactNode, type RefObject, useEffect, useEffectEvent, useState } from "react";
import { Notice } from "../ui/Notice.tsx";
import { inSight } from "./follower.ts";
import type { Goal, Listening, OpenFile, Spot } from "./open-file.ts";
import { type Cue, Player } from "./Player.tsx";
import type { Viewing } from "./viewing.ts";

/** So that the first word is not clipped. */
const LEAD_SECONDS = 0.25;

interface Surroundings {
  viewing: Viewing;
  spot?: Spot;
  scroller: RefObject<HTMLElement | null>;
  onGo(goal: Goal): void;
}

/** For a file that has a recording: a citation plays it, and the text keeps up. */
export function useListening(
  { recording, format, onDisk }: OpenFile,
  { viewing, spot, scroller, onGo }: Surroundings,
): { listening?: Listening; bar?: ReactNode } {
  const [cue, setCue] = useState<Cue>({ time: 0, plays: false });
  const [spoken, setSpoken] = useState(-1);
  const timeOf = (block: number): number => Math.max(0, (recording?.times[block] ?? 0) - LEAD_SECONDS);
  const cite = useEffectEvent((block: number, plays: boolean) => recording && setCue({ time: timeOf(block), plays }));
  const [cited, isTranscript] = [spot?.block, format === "recording"];
  useEffect(() => {
    if (cited !== undefined) cite(cited, "kind" in viewing && viewing.kind === "Citation");
  }, [viewing, cited]);

  function follow(block: number): void {
    const isSeen = (each: number): boolean =>
      !!scroller.current && inSight(scroller.current, `[data-block="${each}"]`).length > 0;
    // A reader who has scrolled away is left there, until they move the player.
    const isFollowing = block === spoken + 1 ? isSeen(spoken) : block !== cited && spoken >= 0;
    if (isFollowing && block >= 0 && !(isSeen(block) && isSeen(block + 2))) onGo({ block });
    setSpoken(block);
  }

  const notice = isTranscript && (
    <Notice icon={AudioLines}>This text is a machine's transcript, and may have misheard. Listen to be sure.</Notice>
  );
  if (!recording || (isTranscript && onDisk !== "same")) return { bar: notice };
  return {
    listening: { spoken, playFrom: (block) => setCue({ time: timeOf(block), plays: true }) },
    bar: (
      <>
        <Player recording={recording} cue={cue} onCue={setCue} onBlock={follow} />
        {notice}
      </>
    ),
  };
}
