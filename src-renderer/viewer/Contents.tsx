import { TableOfContents } from "lucide-react";
import type { ReactNode } from "react";
import { useCall } from "../data/use-call.ts";
import { IconButton } from "../ui/Button.tsx";
import { Popover } from "../ui/Popover.tsx";
import type { Goal, OpenFile } from "./open-file.ts";

const FEWEST_HEADINGS = 3;
const DEEPEST = 3;

export function Contents({
  file: { library, path, version },
  onGo,
}: {
  file: OpenFile;
  onGo(goal: Goal): void;
}): ReactNode {
  const headings = useCall("documents.headings", { library, path }, { version }).data?.headings ?? [];
  if (headings.length < FEWEST_HEADINGS) return null;
  const levels = [...new Set(headings.map(({ level }) => level))].sort((a, b) => a - b);
  return (
    <Popover
      kind="dialog"
      label="Outline"
      className="menu contents"
      trigger={(props) => <IconButton {...props} small icon={TableOfContents} label="Outline" />}
    >
      {(close) =>
        headings.map(({ text, level, block, page }) => (
          <button
            key={block}
            type="button"
            style={{ paddingInlineStart: 10 + 14 * Math.min(DEEPEST, levels.indexOf(level)) }}
            onClick={() => {
              close();
              onGo({ block, page });
            }}
          >
            <bdi className="truncate grow">{text}</bdi>
            <span className="caption">{page}</span>
          </button>
        ))
      }
    </Popover>
  );
}
