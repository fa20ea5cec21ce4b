import { Pause, Play, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import type { Status } from "../../src-shared/contract/library.ts";
import { useAction } from "../data/use-action.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { IconButton } from "../ui/Button.tsx";
import { count, formatTimeLeft } from "../ui/format.ts";
import { useStatus } from "./use-library.ts";

const ACTIVITIES: Record<NonNullable<Status["activity"]>, string> = {
  scanning: "Looking for files",
  reading: "Reading files",
  embedding: "Learning what they mean",
  ocr: "Reading scans",
  rebuilding: "Rebuilding the index",
  transcribing: "Transcribing",
};

function detailOf({ obstacle, paused, waiting, secondsLeft, progress }: Status): string {
  if (obstacle) return obstacle;
  const done = waiting > 0 ? `${count(waiting, "file")} to go` : `${Math.floor((progress ?? 0) * 100)}%`;
  return paused || secondsLeft === undefined ? done : `${done} · ${formatTimeLeft(secondsLeft)}`;
}

/** Progress while there is work, and afterwards a pointer to the files that could not be read. */
export function IndexingStatus({ brief }: { brief: boolean }): ReactNode {
  const { library, go } = useWorkspace();
  const status = useStatus();
  const act = useAction();
  if (!status) return null;
  const { idle, paused, activity, progress = 0, problems, obstacle } = status;

  if (idle && !paused && !obstacle) {
    const label = `${count(problems, "file needs", "files need")} attention`;
    return (
      problems > 0 && (
        <button
          type="button"
          className="sidebar-link attention"
          title={label}
          onClick={() => go({ view: "library", libraryTab: "files", fileState: "problem" })}
        >
          <TriangleAlert aria-hidden />
          <span>{label}</span>
        </button>
      )
    );
  }
  if (brief) return <progress className="indexing-brief" aria-label="Indexing" value={progress} />;
  return (
    <div className="indexing">
      <div className="row">
        <div className="grow">
          <strong role="status">{paused ? "Paused" : obstacle ? "Held up" : ACTIVITIES[activity ?? "reading"]}</strong>
          <small>{detailOf(status)}</small>
        </div>
        <IconButton
          small
          icon={paused ? Play : Pause}
          label={paused ? "Resume indexing" : "Pause indexing"}
          onClick={() => act("indexing.pause", { library, paused: !paused })}
        />
      </div>
      <progress aria-label="Indexing" value={progress} />
    </div>
  );
}
