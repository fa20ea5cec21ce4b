import { type ReactNode, useState } from "react";
import { useAction } from "../data/use-action.ts";
import { useCall } from "../data/use-call.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button } from "../ui/Button.tsx";
import { FileIcon } from "../ui/FileIcon.tsx";
import { fileName, formatNumber } from "../ui/format.ts";
import { Section } from "../ui/Page.tsx";
import { NameAndPath } from "./NameAndPath.tsx";
import { useFileActions } from "./use-file-actions.ts";

const BATCH = 100;

export function RemovedFiles(): ReactNode {
  const { library } = useWorkspace();
  const paths = useCall("files.removed", { library }).data?.paths ?? [];
  const [act, actions] = [useAction(), useFileActions()];
  const [shown, setShown] = useState(BATCH);
  if (paths.length === 0) return null;
  return (
    <Section
      title="Removed files"
      lead="They stay out of the library until you restore them. Their tags come back with them."
    >
      <ul className="card rows" aria-label="Removed files">
        {paths.slice(0, shown).map((path) => (
          <li key={path} className="file-row">
            <FileIcon path={path} />
            <div className="grow">
              <NameAndPath path={path} />
            </div>
            <Button
              small
              aria-label={`Restore ${fileName(path)}`}
              onClick={() => act("files.restore", { library, paths: [path] })}
            >
              Restore
            </Button>
            <Button
              small
              variant="quiet"
              aria-label={`Forget ${fileName(path)}`}
              onClick={() => actions.forget([path])}
            >
              Forget…
            </Button>
          </li>
        ))}
      </ul>
      {paths.length > shown && (
        <Button onClick={() => setShown(shown + BATCH)}>Show more of the {formatNumber(paths.length)}</Button>
      )}
    </Section>
  );
}
