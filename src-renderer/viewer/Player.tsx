import { Pause, Play } from "lucide-react";
import { type ReactNode, useEffect, useEffectEvent, useState } from "react";
import { describeTime } from "../../src-shared/describe-place.ts";
import { useHost } from "../host/host.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { IconButton } from "../ui/Button.tsx";
import { useToasts } from "../ui/Toasts.tsx";
import type { OpenFile } from "./open-file.ts";
import { type FetchClip, play } from "./playback.ts";

/** Where to stand, and whether to play from there. Each new one is obeyed. */
export interface Cue {
  time: number;
  plays: boolean;
}

interface Props {
  recording: NonNullable<OpenFile["recording"]>;
  cue: Cue;
  onCue(cue: Cue): void;
  /** Told which block is being spoken. */
  onBlock(block: number): void;
}

export function Player({ recording: { path, seconds, times }, cue, onCue, onBlock }: Props): ReactNode {
  const [{ client }, { library }, { complain }] = [useHost(), useWorkspace(), useToasts()];
  const [played, setPlayed] = useState<{ cue: Cue; time: number }>();
  const time = played?.cue === cue ? played.time : cue.time;
  const halt = useEffectEvent(() => onCue({ time, plays: false }));
  useEffect(() => {
    if (!cue.plays) return;
    const stop = new AbortController();
    const fetchClip: FetchClip = (from, length, signal) =>
      client.call("documents.sound", { library, path, from, seconds: length }, { signal });
    void play(fetchClip, cue.time, stop.signal, (now) => setPlayed({ cue, time: now }))
      .catch((error: unknown) => stop.signal.aborted || complain(error))
      .then(() => stop.signal.aborted || halt());
    return () => stop.abort();
  }, [cue, client, library, path, complain]);

  const block = times.findLastIndex((start) => start <= time + 0.3);
  const tell = useEffectEvent(onBlock);
  useEffect(() => tell(block), [block]);

  const toggle = (): void => onCue({ time: time > seconds - 0.5 ? 0 : time, plays: !cue.plays });
  return (
    <div className="player">
      <IconButton
        variant="primary"
        icon={cue.plays ? Pause : Play}
        label={cue.plays ? "Pause" : "Play"}
        onClick={toggle}
      />
      <input
        type="range"
        aria-label="Place in the recording"
        aria-valuetext={describeTime(time)}
        max={Math.ceil(seconds)}
        value={time}
        onChange={({ target }) => onCue({ ...cue, time: target.valueAsNumber })}
      />
      <span className="caption">
        {describeTime(time)} / {describeTime(seconds)}
      </span>
    </div>
  );
}
