import { FolderDown } from "lucide-react";
import { type ReactNode, useEffect, useEffectEvent, useState } from "react";
import { useAdding } from "../library/use-adding.ts";
import { isEmpty, useStatus } from "../library/use-library.ts";
import { useWorkspace } from "./workspace.tsx";

const MOST_SUBJECTS = 10;

/** The whole window takes files. */
export function DropTarget(): ReactNode {
  const adding = useAdding();
  const [{ view, go }, status] = [useWorkspace(), useStatus()];
  const isOnChat = view === "chat" && status !== undefined && !isEmpty(status);
  // Entering a child comes before leaving its parent, so the drag is over the window while this is above zero.
  const [depth, setDepth] = useState(0);

  const onDrag = useEffectEvent((event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    if (event.type === "dragenter") setDepth((before) => before + 1);
    if (event.type === "dragleave") setDepth((before) => Math.max(0, before - 1));
    if (event.type === "drop") {
      setDepth(0);
      void adding.drop(event.dataTransfer).then((paths) => {
        if (isOnChat && paths.length > 0 && paths.length <= MOST_SUBJECTS) go({ chatFilter: { paths } });
      });
    }
  });

  useEffect(() => {
    const listening = new AbortController();
    for (const type of ["dragenter", "dragover", "dragleave", "drop"] as const) {
      window.addEventListener(type, (event) => onDrag(event), { signal: listening.signal });
    }
    return () => listening.abort();
  }, []);

  if (depth === 0) return null;
  return (
    <div className="drop-target">
      <FolderDown aria-hidden />
      <p>Drop to add to your library</p>
      {isOnChat && <small>A file also becomes the subject of this chat.</small>}
    </div>
  );
}
